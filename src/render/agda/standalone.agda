-- The rules of the chapter "Denotational" of Programming Language Foundations
-- in Agda (Wadler, Kokke and Siek), under the same names, with no library.

data ℕ : Set where
  zero : ℕ
  suc  : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infix  3 _⊢_↓_
infix  4 _⊑_
infixl 5 _⊔_ _`,_
infix  6 ƛ_
infixl 7 _·_
infixr 7 _↦_
infix  9 #_

data Term : Set where
  #_  : ℕ → Term
  ƛ_  : Term → Term
  _·_ : Term → Term → Term

data Value : Set where
  ⊥       : Value
  _↦_ _⊔_ : Value → Value → Value

data Env : Set where
  `∅   : Env
  _`,_ : Env → Value → Env

at : Env → ℕ → Value
at `∅       _       = ⊥
at (_ `, v) zero    = v
at (γ `, _) (suc x) = at γ x

data _⊑_ : Value → Value → Set where
  ⊑-bot     : ∀ {v} → ⊥ ⊑ v
  ⊑-conj-L  : ∀ {u v w} → v ⊑ u → w ⊑ u → v ⊔ w ⊑ u
  ⊑-conj-R1 : ∀ {u v w} → u ⊑ v → u ⊑ v ⊔ w
  ⊑-conj-R2 : ∀ {u v w} → u ⊑ w → u ⊑ v ⊔ w
  ⊑-trans   : ∀ {u v w} → u ⊑ v → v ⊑ w → u ⊑ w
  ⊑-fun     : ∀ {v w v′ w′} → v′ ⊑ v → w ⊑ w′ → v ↦ w ⊑ v′ ↦ w′
  ⊑-dist    : ∀ {v w w′} → v ↦ (w ⊔ w′) ⊑ v ↦ w ⊔ v ↦ w′

⊑-refl : ∀ {v} → v ⊑ v
⊑-refl {⊥}     = ⊑-bot
⊑-refl {_ ↦ _} = ⊑-fun ⊑-refl ⊑-refl
⊑-refl {_ ⊔ _} = ⊑-conj-L (⊑-conj-R1 ⊑-refl) (⊑-conj-R2 ⊑-refl)

data _⊢_↓_ : Env → Term → Value → Set where
  var     : ∀ {γ x} → γ ⊢ # x ↓ at γ x
  ↦-intro : ∀ {γ N v w} → γ `, v ⊢ N ↓ w → γ ⊢ ƛ N ↓ v ↦ w
  ↦-elim  : ∀ {γ L M v w} → γ ⊢ L ↓ v ↦ w → γ ⊢ M ↓ v → γ ⊢ L · M ↓ w
  ⊥-intro : ∀ {γ M} → γ ⊢ M ↓ ⊥
  ⊔-intro : ∀ {γ M v w} → γ ⊢ M ↓ v → γ ⊢ M ↓ w → γ ⊢ M ↓ v ⊔ w
  sub     : ∀ {γ M v w} → γ ⊢ M ↓ v → w ⊑ v → γ ⊢ M ↓ w
