//! The words and symbols that the program prints, for `:help`.

/// Each entry's spellings, with bars between them, and what it means.
#[rustfmt::skip]
const ENTRIES: &[(&str, &str)] = &[
    ("denotation | denotational | denotational semantics | semantics | meaning | ℰ | ⟦ | ⟧ | ⟦⟧ | [[", "The object that a program stands for, made from the denotations of its parts. Here it is `ℰ⟦e⟧`, the set of all the values that e has."),
    ("λ | lambda | \\ | abstraction | function", "`λx. e` is the function that takes x to e. Type `\\x. e`."),
    ("ƛ | # | de Bruijn | index | indices", "PLFA's λ, whose variable has no name. `# 0` is the nearest λ's variable, `# 1` the next, and so on."),
    ("application | call | ·", "`f a`, or `f · a`, applies f to a. `f a b` is `(f a) b`."),
    ("term | program | expression", "A piece of the language: a variable, a λ, an application, and so on. `:help syntax` lists them."),
    ("closed | free | free variable | bound | variable", "A variable is bound if a λ around it names it, and free otherwise. A closed term has no free variable."),
    ("value | table", "A finite description of a term: some of a function's rows, or by value an integer. `:help values` has the notation."),
    ("⊥ | bot | bottom", "The value that says nothing. In PLFA's model every term has it, and a term that loops has no other."),
    ("↦ | |-> | row | entry | input | output", "`v ↦ w` is one row of a table: given the input v, it gives the output w. By value it is written `(v, w)`."),
    ("⊔ | \\/ | join", "`v ⊔ w` has all that v has and all that w has."),
    ("⊑ | <= | order | below | above | smaller | larger | conj", "`v ⊑ w`, v is below w: w says at least as much. It may have more rows, and in PLFA's model rows that ask less or give more. `:rules order` defines it."),
    ("↓ | ~>", "`M ↓ v`: in PLFA's model, the term M has the value v."),
    ("⇒ | =>", "`e ⇒ v`: in the paper's models, which are call by value, the term e has the value v."),
    ("⇓ | closure | big-step", "`e ⇓ w`: running e gives w, an integer or a closure. A closure `⟨λy. x, x := 1⟩` is a λ with its environment."),
    ("⊢ | |- | turnstile | environment | γ | ρ | Γ | :=", "An environment gives each free variable a value, as in `x := u`. It stands before `⊢`. A long one is named γ₁ or ρ₁ in the legend. In a term, `r := e` writes to a cell."),
    ("∅ | {} | empty", "The empty environment, before `⊢`. By value it is also the table with no rows, which every λ has."),
    ("∪ | union", "By value, `t ∪ s` has the rows of both tables."),
    ("∈ | ⊆ | elem | subset | leaf | leaves", "`∈` is membership of a set, such as a row in a table, and `⊆` inclusion. The members of one of PLFA's values are its leaves, the parts between its joins. A derivation's leaves are its topmost steps."),
    ("unknowns | letter | letters | real value | real values", "A letter in a value, such as u, is an unknown: the claim speaks of any value in its place. A real value has no letters."),
    ("unknown", "As a verdict: neither proved nor refuted; see `:help verdicts`. In a value: a letter, such as u, that stands for any value."),
    ("most general | general | special case", "The value that assumes nothing but what the term asks for, with a fresh unknown wherever there is a choice. `:lesson finding` shows how to find it."),
    ("judgement | judgment | claim | J", "A statement that may hold or fail, such as `M ↓ v`. `:help judgements` lists them."),
    ("derivation | tree | proof | rule | premise | conclusion | bar | ─", "A tree of rules. Each bar has its premises above it, its conclusion below, and its rule's name beside it. `:rules` shows the rules."),
    ("𝒟 | stub | ┄ | ⋮ | folded", "𝒟₁ names a part of a derivation that is drawn elsewhere, or not at all: `:zoom 1` opens it. `⋮` marks what is folded away."),
    ("═ | double bar", "Several steps drawn as one: a run of λs or of joins, or sub over var."),
    ("legend | where | t | …", "Under a drawing, `where` says what its made-up names stand for, and `:value t₁` draws one. `…` marks what is left out."),
    ("goal | ▶ | hole | ?", "A claim that is still to be proved; ▶ marks the current one. In a proof term `?` leaves a goal open. In a judgement it asks what can stand there, as in `twoᶜ ↓ ? ↦ u ↦ w`, `fact ⇒ {(?, 24)}` or `? ⇒ {(1, 2), (2, 4)}`."),
    ("middle value | middle", "The argument's value in ↦-elim. The conclusion does not show it, so you choose it: `↦-elim v`."),
    ("holds", "The claim is true: the kernel accepted a derivation of it."),
    ("fails | refutation", "The claim is false: every way of deriving it was ruled out."),
    ("¬ | ~ | refuting", "`¬ J` says that J fails, and `:prove ¬ J` refutes it by hand. `¬ M ↓ v` takes `part v`, `row`, `reduce`, `beyond u` or `again`. `M ≤ u`, which says that every value of M is ⊑ u, takes `≤-var`, `≤-app u` or `≤-loop`. `¬ v ⊑ w` takes `⊑-part v` or `⊑-row`."),
    ("kernel", "The small part of this program that checks each step of a proof. Nothing else can make a derivation."),
    ("engine", "The part of this program that searches for proofs and refutations. The kernel checks its proofs."),
    ("fuel", "The number of steps that one statement may take. `:set fuel N` gives more."),
    ("PLFA", "Programming Language Foundations in Agda, by Wadler, Kokke and Siek. Its chapter Denotational gives the filter model."),
    ("paper | Siek", "Jeremy Siek's Declarative semantics for functional languages (2017), which gives the models cbv, systemf and refs."),
    ("filter | filter model", "PLFA's model. It is call by name, and its values are made of ⊥, ↦ and ⊔."),
    ("cbv | call by value | by value", "An argument runs before the call, needed or not. cbv is the paper's model of that, with integers and sets of rows."),
    ("call by name | by name | lazy", "An argument runs only where it is used, so one that loops does no harm if it is not. PLFA's model is like that."),
    ("systemf | System F | Λ | polymorphism | polymorphic", "A language with types. `Λa. e` takes a type, and has the type `∀a. A`; `e [A]` gives it one."),
    ("∀ | forall | induction | ih | hypothesis | base case | ≤", "`∀ n. J` claims J for every number, as in `:derive ∀ n. fact n ⇒ n!`. Induction proves it at 0, and at k + 1 from the hypothesis `ih` that it holds at k; `:rules induction` has the rules. `∀a. A` is a type of System F, and in a lemma `∀ {u}` lists the unknowns."),
    ("thunk | some | none", "The value of a Λ: `thunk(some(v))` if its body has v, and `thunk(none)` if its body has no value."),
    ("wrong | stuck", "A program that applies a number or adds a function is stuck. In cbv it has no value; in systemf and refs it has the value `wrong`."),
    ("fix", "`fix f:A. e` is recursion: e, with f standing for the whole."),
    ("refs | ref | store | cell | address | μ | @ | ! | /", "`ref e` makes a cell, and `!e` reads one. A store μ maps addresses, such as @0, to values. `e / μ ⇒ v / μ′` gives the stores before and after."),
    ("⟨ | ⟩ | pair | π | ×", "`⟨v, w⟩` is a pair of values, and `π₁` and `π₂` take a pair apart. `×` multiplies integers, and makes the type of a pair."),
    ("→ | -> | arrow", "`A → B` is the type of a function. As an intersection type it is one row."),
    ("∧ | ∩ | /\\ | ⊤ | ω | top | intersection | intersection type | typof | valof", "Tables written as types: a row is `→`, a join is `∧`, and the value that says least is `⊤`. `typof` and `valof` translate."),
    ("<: | subtype", "`A <: B` says that whatever has the type A has B. It is `⊑` reversed."),
    ("𝒢 | logical relation", "`w ∈ 𝒢(v)`: w, a result of `⇓`, is the integer v, or is a closure that runs as each row of the table v says. `:rules relation` has the rules."),
    ("𝒯", "`𝒯⟦A⟧` is the set of the values of the type A."),
    ("factor | ⨆ | ⨆dom | ⨆cod | dom | cod | inversion", "A factor is some rows of a table that together justify one row. `⨆dom` joins their inputs, and `⨆cod` their outputs. See `:lesson inversion`."),
    ("reduction | reduce | redex | reduct | common reduct | β | beta | —→ | —↠ | ⟶ | ->> | step | ‾", "A redex, marked ‾‾‾, is a call of a λ, and the step β puts its argument in place of the parameter. `—→` is one step and `—↠` any number. A reduct is what steps lead to."),
    ("ξ | ζ | δ", "Where a step happens: ξ₁ in the function of a call, ξ₂ in its argument, and ζ under a λ. δ is a step of arithmetic."),
    ("normal form", "A term with no redex anywhere. `λx. Ω` has none, though it reaches a λ."),
    ("diverge | diverges | divergence | loop | loops", "A term diverges if its run never ends. By name it then has only ⊥, and by value no value."),
    ("flow analysis | flow table | flow", "The λs and the integers that can reach each place in a program. If none reaches the end, the program has no value."),
    ("≃ | ~= | equal | equality", "`M ≃ N`: the two terms have the same values, in every environment."),
    ("≅ | ~== | context | contextual equivalence | [ ]", "A context is a program with a hole, `[ ]`. `M ≅ N` says that in every context both end or both loop."),
    ("witness", "Something that shows a verdict. Against `M ≃ N` it is a value that just one side has."),
    ("simulation | polynomial", "A proof of `≃`: pairs of terms that behave alike, step for step, with arithmetic multiplied out and compared."),
    ("η | eta", "The law that M equals `λy. M y`. It fails here, since only the second is sure to be a function."),
    ("soundness | preserve | reflect", "A reduction step neither loses a value (preserve) nor adds one (reflect). See `:lesson soundness`."),
    ("adequacy", "A closed term that has `⊥ ↦ ⊥` does reach a λ. See `:lesson equality`."),
    ("compositionality | ℱ | ●", "A term's meaning is made from its parts' meanings: by ℱ for a λ, and by ● for a call."),
    ("ᶜ | ^c | numeral | Church numeral | church", "`3ᶜ`, or `church 3`, is `λf x. f (f (f x))`: the number 3 as a function."),
    ("ⁿ | ᵏ | ₙ | ₖ | ₊ | power | vertex", "`fⁿ x`, or `f^n x`, is n calls of f on x. `aₙ`, or `a(n)`, is the vertex n of the path of `Dᶜ`, and `aₖ₊₁` is `a(k + 1)`."),
    ("Dᶜ | D^c | D^suc | path", "`Dᶜ n` is the numeral n's value: a path of n rows, its start, and its end. `D^suc` is just the rows."),
    ("Y | Z | combinator | recursion | fixed point", "`Y f` unfolds to `f (Y f)`, which gives recursion by name. `Z` does the same by value. `:env Y` shows its definition."),
    ("lemma | signature | Agda | proof term | ★", "A lemma is a claim with a name and a proof, which later proofs can cite; see `:help lemmas`. It is written in Agda, the language of PLFA, where ★ is the type of every term."),
    ("inline | inlining | fold | folding | optimizer", "The optimizer folds arithmetic on constants, and inlines a call whose argument is a value. See `:lesson optimizer`."),
    ("T-int | T-var | T-op | T-if | T-pair | T-proj | T-ref | T-deref | T-assign", "The usual typing rule for that form of term. `:rules static` shows those for functions and for Λ."),
    ("if | then | else", "`if e then a else b` gives b if e is 0, and a if it is any other integer."),
    ("− | + | ⊕ | = | < | ≠", "Arithmetic on integers; `=` and `<` give 1 or 0. In a rule, ⊕ stands for any of them, and `n ≠ 0` says that n is not 0."),
    ("⊑-table | ⊑-parts", "The order by value: a table is below one that has all its rows, and a pair or a thunk is compared part by part."),
    ("no-value", "The kernel's own check that a term has no value: it is stuck, repeats a call, or a flow analysis gives it no result."),
    ("same-integer | ≃-to-≅", "Two facts that the kernel uses: programs that run to one integer are equal, and no context tells equal terms apart."),
    ("let | in | _ | abbreviation", "`let x = a in b` is `(λx. b) a`, and `_` names what is not used. A defined name is an abbreviation: a λ around it can bind its free variables."),
    ("normal order", "Reducing the leftmost, outermost redex first. It finds a normal form if there is one."),
    ("induction | induction hypothesis", "To prove a claim for every n, prove it for 0; then prove it for n + 1, with the claim for n as the hypothesis."),
    ("decidable | undecidable", "A question is decidable if some program always answers it. `⊑` is; whether a term has a value is not."),
    ("well-typed | ill-typed | type", "A term is well-typed if the rules of `:rules static` give it a type. `:type e` finds one."),
    ("model", "One way of giving terms their values: filter is PLFA's, and cbv, systemf and refs are the paper's."),
    ("graph | edge | vertex | vertices", "A table is a graph, with an edge from v to w for each row `v ↦ w`. A function's graph is the set of all its rows."),
    ("demand", "What one use of a variable needs it to have. See `:lesson finding`."),
    ("relation | inclusion", "A table is a relation, since one input may have several outputs. Inclusion is having all of another table's rows."),
    ("′ | prime", "A mark that makes another name: v′ has nothing to do with v. Type `v'`."),
    ("equivalent", "Two values are equivalent if each is ⊑ the other. For terms, see `:help ≃`."),
    ("denot-Δ | denot-Ω | denot", "The names that start with denot- are lemmas of PLFA's chapter. `:derive denot-Δ` draws one."),
    ("parameter | argument | body", "In `(λx. e) a`, x is the parameter, e the body and a the argument."),
    ("graft", "To put one derivation in place of a leaf of another. See `:lesson soundness`."),
    ("backtrack", "To give up a guess and try the next, as `:enumerate` does when a call finds no row."),
    ("chain | stage | limit", "A chain is a sequence of ever larger values, and a stage is one of them. Its limit would hold them all, but no run needs that."),
    ("Landin's knot | knot", "Recursion through the store: a function in a cell calls what that cell holds. See `:lesson refs`."),
    ("?v | ?w | ?u", "In a report on a proof term, a value that nothing has determined yet."),
    ("prelude", "The definitions that every session starts with. `:env` lists them."),
];

pub fn words() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().flat_map(|(spellings, _)| spellings.split(" | "))
}

/// A word may be plural, and a name may have a number: `joins`, `γ₂`.
pub fn meaning(word: &str) -> Option<&'static str> {
    let word = word.trim_matches('`');
    let (spaced, stem) =
        (word.replace('-', " "), word.trim_end_matches(|c: char| c.is_numeric() || c == '′'));
    let forms = [word, &spaced, stem, word.trim_end_matches('s'), word.trim_start_matches("the ")];
    let entry = |is_same: fn(&str, &str) -> bool| {
        forms.iter().find_map(|form| {
            ENTRIES.iter().find(|(spellings, _)| spellings.split(" | ").any(|own| is_same(own, form)))
        })
    };
    entry(|own, form| own == form)
        .or_else(|| entry(|own, form| own.len() > 1 && own.eq_ignore_ascii_case(form)))
        .map(|(_, meaning)| *meaning)
}
