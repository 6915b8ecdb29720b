open import Data.Nat using (ℕ; zero; suc)
open import plfa.part2.Untyped using (Context; _⊢_; ★; `_)
open import plfa.part3.Denotational using (Env; up-env)

-- For a proof about every number: fⁿ x, and what depends on how variables are written.

variable
  Γ Δ              : Context
  γ δ ε            : Env Γ
  E                : Value → Env Γ
  L L′ M M′ N N′ P : Γ ⊢ ★
  u u′ v w         : Value

iterate : ℕ → Γ ⊢ ★ → Γ ⊢ ★ → Γ ⊢ ★
iterate zero    L M = M
iterate (suc n) L M = L · iterate n L M

infix 2 _⊢_⇛_⊢_
_⊢_⇛_⊢_ : Env Γ → Γ ⊢ ★ → Env Δ → Δ ⊢ ★ → Set
γ ⊢ M ⇛ δ ⊢ N = ∀ {v} → γ ⊢ M ↓ v → δ ⊢ N ↓ v

from : ∀ (γ : Env Γ) M → γ ⊢ M ⇛ δ ⊢ N → γ ⊢ M ↓ v → δ ⊢ N ↓ v
from _ _ f d = f d

in-var : ∀ {γ : Env Γ} {x} → δ ⊢ M ↓ γ x → γ ⊢ ` x ⇛ δ ⊢ M
in-var e var           = e
in-var e ⊥-intro       = ⊥-intro
in-var e (⊔-intro c d) = ⊔-intro (in-var e c) (in-var e d)
in-var e (sub d lt)    = sub (in-var e d) lt
