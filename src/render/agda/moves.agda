-- γ ⊢ M ⇛ δ ⊢ N says that N has every value that M has. It is shown part by part, so that
-- ⊑-env and PLFA's preserve and reflect apply to a term with fⁿ x in it.

same : γ ⊢ M ⇛ γ ⊢ M
same d = d

carry : γ ⊢ M ↓ v → γ ⊢ M ⇛ δ ⊢ N → δ ⊢ N ↓ v
carry d f = f d

in-app : γ ⊢ L ⇛ δ ⊢ L′ → γ ⊢ M ⇛ δ ⊢ M′ → γ ⊢ L · M ⇛ δ ⊢ L′ · M′
in-app f g (↦-elim c d)  = ↦-elim (f c) (g d)
in-app f g ⊥-intro       = ⊥-intro
in-app f g (⊔-intro c d) = ⊔-intro (in-app f g c) (in-app f g d)
in-app f g (sub d lt)    = sub (in-app f g d) lt

in-lam : (∀ {u} → γ `, u ⊢ N ⇛ δ `, u ⊢ N′) → γ ⊢ ƛ N ⇛ δ ⊢ ƛ N′
in-lam f (↦-intro d)   = ↦-intro (f d)
in-lam f ⊥-intro       = ⊥-intro
in-lam f (⊔-intro c d) = ⊔-intro (in-lam f c) (in-lam f d)
in-lam f (sub d lt)    = sub (in-lam f d) lt

in-iterate : ∀ n → γ ⊢ L ⇛ δ ⊢ L′ → γ ⊢ M ⇛ δ ⊢ M′ → γ ⊢ iterate n L M ⇛ δ ⊢ iterate n L′ M′
in-iterate zero    f g = g
in-iterate (suc n) f g = in-app f (in-iterate n f g)

-- A β step, forwards. The body of a λ has each row of the λ's value.

data Rows (R : Value → Value → Set) : Value → Set where
  no-rows   : Rows R ⊥
  one-row   : R v w → Rows R (v ↦ w)
  both-rows : Rows R v → Rows R w → Rows R (v ⊔ w)

fewer-rows : Rows (λ v w → γ `, v ⊢ N ↓ w) u → u′ ⊑ u → Rows (λ v w → γ `, v ⊢ N ↓ w) u′
fewer-rows r               ⊑-bot            = no-rows
fewer-rows r               (⊑-conj-L lt le) = both-rows (fewer-rows r lt) (fewer-rows r le)
fewer-rows (both-rows r _) (⊑-conj-R1 lt)   = fewer-rows r lt
fewer-rows (both-rows _ r) (⊑-conj-R2 lt)   = fewer-rows r lt
fewer-rows r               (⊑-trans lt le)  = fewer-rows (fewer-rows r le) lt
fewer-rows (one-row d)     (⊑-fun lt le)    = one-row (sub (up-env d lt) le)
fewer-rows (both-rows (one-row c) (one-row d)) ⊑-dist = one-row (⊔-intro c d)

rows-of : γ ⊢ ƛ N ↓ u → Rows (λ v w → γ `, v ⊢ N ↓ w) u
rows-of (↦-intro d)   = one-row d
rows-of ⊥-intro       = no-rows
rows-of (⊔-intro c d) = both-rows (rows-of c) (rows-of d)
rows-of (sub d lt)    = fewer-rows (rows-of d) lt

preserve : (∀ {u} → γ ⊢ M ↓ u → γ `, u ⊢ N ⇛ γ ⊢ N′) → γ ⊢ (ƛ N) · M ⇛ γ ⊢ N′
preserve f (↦-elim c d) with rows-of c
... | one-row body       = f d body
preserve f ⊥-intro       = ⊥-intro
preserve f (⊔-intro c d) = ⊔-intro (preserve f c) (preserve f d)
preserve f (sub d lt)    = sub (preserve f d) lt

-- A β step, backwards. The argument has some value that is enough for all of its uses.

data Enough (Has Q : Value → Set) : Set where
  enough : Has u → (∀ {u′} → u ⊑ u′ → Q u′) → Enough Has Q

for-any : {Q : Value → Set} → (∀ {u} → Q u) → Enough (ε ⊢ P ↓_) Q
for-any q = enough ⊥-intro λ _ → q

for-one : {Has Q R : Value → Set} → (∀ {u} → Q u → R u) → Enough Has Q → Enough Has R
for-one f (enough d q) = enough d λ lt → f (q lt)

for-both : {Q R S : Value → Set} → (∀ {u} → Q u → R u → S u)
  → Enough (ε ⊢ P ↓_) Q → Enough (ε ⊢ P ↓_) R → Enough (ε ⊢ P ↓_) S
for-both f (enough c q) (enough d r) =
  enough (⊔-intro c d) λ lt → f (q (⊑-trans (⊑-conj-R1 ⊑-refl) lt)) (r (⊑-trans (⊑-conj-R2 ⊑-refl) lt))

Back : (Has Before : Value → Set) (After : Value → Value → Set) → Set
Back Has Before After = ∀ {v} → Before v → Enough Has λ u → After u v

back-other : (∀ {u} → δ ⊢ N′ ⇛ E u ⊢ N) → Back (ε ⊢ P ↓_) (δ ⊢ N′ ↓_) (λ u → E u ⊢ N ↓_)
back-other f d = for-any (f d)

back-use : δ ⊢ N′ ⇛ ε ⊢ P → (∀ {u} → E u ⊢ N ↓ u) → Back (ε ⊢ P ↓_) (δ ⊢ N′ ↓_) (λ u → E u ⊢ N ↓_)
back-use f x d = enough (f d) (sub x)

back-app : Back (ε ⊢ P ↓_) (δ ⊢ L′ ↓_) (λ u → E u ⊢ L ↓_) → Back (ε ⊢ P ↓_) (δ ⊢ M′ ↓_) (λ u → E u ⊢ M ↓_)
  → Back (ε ⊢ P ↓_) (δ ⊢ L′ · M′ ↓_) (λ u → E u ⊢ L · M ↓_)
back-app f g (↦-elim c d)  = for-both ↦-elim (f c) (g d)
back-app f g ⊥-intro       = for-any ⊥-intro
back-app f g (⊔-intro c d) = for-both ⊔-intro (back-app f g c) (back-app f g d)
back-app f g (sub d lt)    = for-one (λ e → sub e lt) (back-app f g d)

back-lam : (∀ {w} → Back (ε ⊢ P ↓_) (δ `, w ⊢ N′ ↓_) (λ u → E u `, w ⊢ N ↓_))
  → Back (ε ⊢ P ↓_) (δ ⊢ ƛ N′ ↓_) (λ u → E u ⊢ ƛ N ↓_)
back-lam f (↦-intro d)   = for-one ↦-intro (f d)
back-lam f ⊥-intro       = for-any ⊥-intro
back-lam f (⊔-intro c d) = for-both ⊔-intro (back-lam f c) (back-lam f d)
back-lam f (sub d lt)    = for-one (λ e → sub e lt) (back-lam f d)

back-iterate : ∀ n
  → Back (ε ⊢ P ↓_) (δ ⊢ L′ ↓_) (λ u → E u ⊢ L ↓_) → Back (ε ⊢ P ↓_) (δ ⊢ M′ ↓_) (λ u → E u ⊢ M ↓_)
  → Back (ε ⊢ P ↓_) (δ ⊢ iterate n L′ M′ ↓_) (λ u → E u ⊢ iterate n L M ↓_)
back-iterate zero    f g = g
back-iterate (suc n) f g = back-app f (back-iterate n f g)

reflect : Back (γ ⊢ M ↓_) (γ ⊢ N′ ↓_) (λ u → γ `, u ⊢ N ↓_) → γ ⊢ N′ ⇛ γ ⊢ (ƛ N) · M
reflect f d with f d
... | enough argument body = ↦-elim (↦-intro (body ⊑-refl)) argument
