//! `open` and `import`. No other file is read: what PLFA's two chapters export is listed here.

use super::module::Declaration;
use super::names::{Entity, Names};
use super::tree::{Tree, trees};

pub const DENOTATIONAL: &str = "plfa.part3.Denotational";

const UNTYPED_NOTATION: &str = "Context ★ ∅ _,_ _⊢_ Z S_ `_ ƛ_ _·_ #_";
const UNTYPED_OTHERS: &str = "Type _∋_ length count ext rename exts subst subst-zero _[_] Neutral Normal ′_ #′_ _—→_ \
    ξ₁ ξ₂ β ζ _—↠_ _∎ _—→⟨_⟩_ step—→ begin_ Progress step done progress Gas gas Finished out-of-gas Steps steps eval \
    `zero `suc_ case μ_ two four plus —↠-trans _—↠⟨_⟩_ appL-cong appR-cong abs-cong";
const UNTYPED_TERMS: [(&str, &str, bool); 4] = [
    ("twoᶜ", "ƛ ƛ # 1 · (# 1 · # 0)", true),
    ("fourᶜ", "ƛ ƛ # 1 · (# 1 · (# 1 · (# 1 · # 0)))", true),
    ("plusᶜ", "ƛ ƛ ƛ ƛ # 3 · # 1 · (# 2 · # 1 · # 0)", true),
    (
        "2+2ᶜ",
        "(ƛ ƛ ƛ ƛ # 3 · # 1 · (# 2 · # 1 · # 0)) · (ƛ ƛ # 1 · (# 1 · # 0)) · (ƛ ƛ # 1 · (# 1 · # 0))",
        false,
    ),
];

const DENOTATIONAL_NOTATION: &str = "Value ⊥ _↦_ _⊔_ _⊑_ Env `∅ _`,_ _⊢_↓_ church Dᶜ D^suc";
const DENOTATIONAL_OTHERS: &str = "init last init-last _`⊑_ `⊥ _`⊔_ `⊑-refl ⊑-env-conj-R1 ⊑-env-conj-R2 _iff_ \
    Denotation ℰ _≃_ ≃-refl ≃-sym ≃-trans ext-⊑ rename-pres ⊑-env vec-last apply-n _∈_ _⊆_ ∈→⊑ ⊆→⊑ ⊔⊆-inv ↦⊆→∈ Fun \
    fun all-funs ¬Fun⊥ all-funs∈ ⨆dom ⨆cod ↦∈→⊆⨆dom ⊆↦→⨆cod⊆ factor sub-inv-trans sub-inv sub-inv-fun ↦⊑↦-inv";
const DENOTATIONAL_TERMS: [(&str, &str, bool); 3] =
    [("id", "ƛ # 0", false), ("Δ", "ƛ # 0 · # 0", false), ("Ω", "(ƛ # 0 · # 0) · (ƛ # 0 · # 0)", false)];

/// The names of the standard library that PLFA has too, and that opening all of a module makes ambiguous.
const CLASHES: [(&str, &str); 8] = [
    ("Data.Nat", "_⊔_"),
    ("Data.Nat.Base", "_⊔_"),
    ("Data.Integer", "_⊔_"),
    ("Level", "_⊔_"),
    ("Agda.Primitive", "_⊔_"),
    ("Data.Empty", "⊥"),
    ("Function", "id"),
    ("Function.Base", "id"),
];

impl Names {
    /// `lemmas` are the chapter's.
    pub fn import(&mut self, declaration: &Declaration, lemmas: &[(String, Entity)]) {
        let code = &declaration.start().code;
        let all = trees(code, 0..code.len()).unwrap_or_default();
        let has = |word: &str| all.iter().any(|tree| tree.text == word);
        let start = all.iter().take_while(|tree| matches!(tree.text, "open" | "import")).count();
        let Some((module, directive)) = all[start..].split_first() else { return };
        let is_applied = directive
            .first()
            .is_some_and(|next| !["as", "using", "hiding", "renaming", "public"].contains(&next.text));
        let (mut exports, mut is_known) =
            if has("import") { library(module.text, lemmas) } else { (self.exports(module.text), true) };
        is_known &= !exports.is_empty() && !is_applied;
        if is_applied {
            exports.iter_mut().for_each(|(_, entity)| *entity = Entity::Opaque);
        }
        let chosen = chosen(&exports, directive, is_known);
        if has("import") {
            let alias = directive
                .windows(2)
                .find(|pair| pair[0].text == "as")
                .map_or(module.text, |pair| pair[1].text);
            for (name, entity) in if has("open") { &exports } else { &chosen } {
                self.bind(&format!("{alias}.{name}"), entity.clone(), true);
            }
        }
        if has("open") {
            self.has_unknown |= !is_known && !has("using");
            for (name, entity) in chosen {
                self.bind(&name, entity, declaration.setting.is_private || !has("public"));
            }
        }
    }
}

/// What is known of a module's names, and whether that is all of them.
fn library(module: &str, lemmas: &[(String, Entity)]) -> (Vec<(String, Entity)>, bool) {
    let (notation, others, terms, lemmas) = match module {
        "plfa.part2.Untyped" => (UNTYPED_NOTATION, UNTYPED_OTHERS, &UNTYPED_TERMS[..], &[][..]),
        DENOTATIONAL => (DENOTATIONAL_NOTATION, DENOTATIONAL_OTHERS, &DENOTATIONAL_TERMS[..], lemmas),
        _ => {
            let clashes = CLASHES.iter().filter(|(own, _)| *own == module);
            return (clashes.map(|(_, name)| (name.to_string(), Entity::Opaque)).collect(), false);
        }
    };
    let mut exports = lemmas.to_vec();
    exports.extend(notation.split(' ').map(|name| (name.into(), Entity::Notation(name))));
    exports.extend(others.split(' ').map(|name| (name.into(), Entity::Opaque)));
    exports.extend(
        terms
            .iter()
            .map(|&(name, text, is_anywhere)| (name.into(), Entity::Imported { name, text, is_anywhere })),
    );
    (exports, true)
}

/// The names that `using`, `hiding` and `renaming` leave.
fn chosen(exports: &[(String, Entity)], directive: &[Tree], is_known: bool) -> Vec<(String, Entity)> {
    let items = |keyword: &str| -> Vec<Vec<&str>> {
        let lists = directive.windows(2).filter(|pair| pair[0].text == keyword);
        let items = lists.flat_map(|pair| pair[1].inside().split(|tree| tree.text == ";"));
        items.map(|item| item.iter().map(|tree| tree.text).collect()).collect()
    };
    let (using, hiding, renaming) = (items("using"), items("hiding"), items("renaming"));
    let is_in = |items: &[Vec<&str>], name: &str| items.iter().any(|item| item.first() == Some(&name));
    let mut chosen = Vec::new();
    if using.is_empty() {
        chosen.extend(
            exports.iter().filter(|(name, _)| !is_in(&hiding, name) && !is_in(&renaming, name)).cloned(),
        );
    }
    for item in using.iter().chain(&renaming) {
        let (old, new, is_plain) = match item[..] {
            [name] => (name, name, true),
            [old, "to", new] => (old, new, true),
            // It gets another fixity.
            [old, "to", .., new] => (old, new, false),
            _ => continue,
        };
        let before = chosen.len();
        let meanings = exports.iter().filter(|(name, _)| is_plain && name == old);
        chosen.extend(meanings.map(|(_, entity)| (new.to_string(), entity.clone())));
        if chosen.len() == before && !(is_known && is_plain) {
            chosen.push((new.into(), Entity::Opaque));
        }
    }
    chosen
}
