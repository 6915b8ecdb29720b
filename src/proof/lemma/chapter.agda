-- What a proof term may cite: the rules and lemmas of PLFA's chapter "Denotational", under its names
-- and with its implicit arguments in its order. A signature without an equation is built in.

var : ∀ {Γ γ x} → γ ⊢ x ↓ v
↦-elim : ∀ {Γ γ L M v w} → γ ⊢ L ↓ v ↦ w → γ ⊢ M ↓ v → γ ⊢ L · M ↓ w
↦-intro : ∀ {Γ γ N v w} → γ `, v ⊢ N ↓ w → γ ⊢ ƛ N ↓ v ↦ w
⊥-intro : ∀ {Γ γ M} → γ ⊢ M ↓ ⊥
⊔-intro : ∀ {Γ γ M v w} → γ ⊢ M ↓ v → γ ⊢ M ↓ w → γ ⊢ M ↓ v ⊔ w
sub : ∀ {Γ γ M v w} → γ ⊢ M ↓ v → w ⊑ v → γ ⊢ M ↓ w

⊑-bot : ∀ {v} → ⊥ ⊑ v
⊑-conj-L : ∀ {u v w} → v ⊑ u → w ⊑ u → v ⊔ w ⊑ u
⊑-conj-R1 : ∀ {u v w} → u ⊑ v → u ⊑ v ⊔ w
⊑-conj-R2 : ∀ {u v w} → u ⊑ w → u ⊑ v ⊔ w
⊑-trans : ∀ {u v w} → u ⊑ v → v ⊑ w → u ⊑ w
⊑-fun : ∀ {v w v′ w′} → v′ ⊑ v → w ⊑ w′ → v ↦ w ⊑ v′ ↦ w′
⊑-dist : ∀ {v w w′} → v ↦ (w ⊔ w′) ⊑ v ↦ w ⊔ v ↦ w′
⊑-refl : ∀ {v} → v ⊑ v

up-env : ∀ {Γ γ M v u₁ u₂} → γ `, u₁ ⊢ M ↓ v → u₁ ⊑ u₂ → γ `, u₂ ⊢ M ↓ v

⊔⊑⊔ : ∀ {v w v′ w′} → v ⊑ v′ → w ⊑ w′ → v ⊔ w ⊑ v′ ⊔ w′
⊔⊑⊔ left right = ⊑-conj-L (⊑-conj-R1 left) (⊑-conj-R2 right)

⊔⊑-invL : ∀ {u v w} → u ⊔ v ⊑ w → u ⊑ w
⊔⊑-invL = ⊑-trans (⊑-conj-R1 ⊑-refl)

⊔⊑-invR : ∀ {u v w} → u ⊔ v ⊑ w → v ⊑ w
⊔⊑-invR = ⊑-trans (⊑-conj-R2 ⊑-refl)

⊔↦⊔-dist : ∀ {v v′ w w′} → (v ⊔ v′) ↦ (w ⊔ w′) ⊑ v ↦ w ⊔ v′ ↦ w′
⊔↦⊔-dist = ⊑-trans ⊑-dist (⊔⊑⊔ (less (⊑-conj-R1 ⊑-refl)) (less (⊑-conj-R2 ⊑-refl)))
  where
  less : ∀ {a b c} → a ⊑ b → b ↦ c ⊑ a ↦ c
  less inputs = ⊑-fun inputs ⊑-refl

↦-elim2 : ∀ {Γ γ M₁ M₂ v₁ v₂ v₃} → γ ⊢ M₁ ↓ v₁ ↦ v₃ → γ ⊢ M₂ ↓ v₂ → v₁ ⊑ v₂ → γ ⊢ M₁ · M₂ ↓ v₃
↦-elim2 function argument less = ↦-elim function (sub argument less)

denot-id1 : ∀ {γ} → γ ⊢ id ↓ ⊥ ↦ ⊥
denot-id1 = ↦-intro var

denot-id2 : ∀ {γ} → γ ⊢ id ↓ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥
denot-id2 = ↦-intro var

denot-id3 : `∅ ⊢ id ↓ ⊥ ↦ ⊥ ⊔ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥
denot-id3 = ⊔-intro denot-id1 denot-id2

id-app-id : ∀ {u} → `∅ ⊢ id · id ↓ u ↦ u
id-app-id = ↦-elim (↦-intro var) (↦-intro var)

denot-twoᶜ : ∀ {u v w} → `∅ ⊢ twoᶜ ↓ (u ↦ v ⊔ v ↦ w) ↦ u ↦ w
denot-twoᶜ = ↦-intro (↦-intro (↦-elim (sub var (⊑-conj-R2 ⊑-refl)) (↦-elim (sub var (⊑-conj-R1 ⊑-refl)) var)))

denot-Δ : ∀ {v w} → `∅ ⊢ Δ ↓ (v ↦ w ⊔ v) ↦ w
denot-Δ = ↦-intro (↦-elim (sub var (⊑-conj-R1 ⊑-refl)) (sub var (⊑-conj-R2 ⊑-refl)))

denot-Ω : `∅ ⊢ Ω ↓ ⊥
denot-Ω = ↦-elim denot-Δ (⊔-intro (↦-intro ⊥-intro) ⊥-intro)

denot-Ω' : `∅ ⊢ Ω ↓ ⊥
denot-Ω' = ⊥-intro
