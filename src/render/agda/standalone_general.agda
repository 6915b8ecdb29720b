-- For a proof about every number: fⁿ x, and what depends on how variables are written.

variable
  γ δ ε            : Env
  E                : Value → Env
  L L′ M M′ N N′ P : Term
  u u′ v w         : Value

iterate : ℕ → Term → Term → Term
iterate zero    L M = M
iterate (suc n) L M = L · iterate n L M

infix 2 _⊢_⇛_⊢_
_⊢_⇛_⊢_ : Env → Term → Env → Term → Set
γ ⊢ M ⇛ δ ⊢ N = ∀ {v} → γ ⊢ M ↓ v → δ ⊢ N ↓ v

from : ∀ γ M → γ ⊢ M ⇛ δ ⊢ N → γ ⊢ M ↓ v → δ ⊢ N ↓ v
from _ _ f d = f d

in-var : ∀ {x} → δ ⊢ M ↓ at γ x → γ ⊢ # x ⇛ δ ⊢ M
in-var e var           = e
in-var e ⊥-intro       = ⊥-intro
in-var e (⊔-intro c d) = ⊔-intro (in-var e c) (in-var e d)
in-var e (sub d lt)    = sub (in-var e d) lt

⊑-env : γ ⊢ M ↓ v → (∀ x → at γ x ⊑ at δ x) → δ ⊢ M ↓ v
⊑-env (var {x = x}) le = sub var (le x)
⊑-env (↦-intro d)   le = ↦-intro (⊑-env d λ { zero → ⊑-refl ; (suc x) → le x })
⊑-env (↦-elim c d)  le = ↦-elim (⊑-env c le) (⊑-env d le)
⊑-env ⊥-intro       le = ⊥-intro
⊑-env (⊔-intro c d) le = ⊔-intro (⊑-env c le) (⊑-env d le)
⊑-env (sub d lt)    le = sub (⊑-env d le) lt

up-env : γ `, u ⊢ M ↓ v → u ⊑ u′ → γ `, u′ ⊢ M ↓ v
up-env d lt = ⊑-env d λ { zero → lt ; (suc x) → ⊑-refl }
