//! The interner and the sets, against simpler structures.

use std::collections::BTreeSet;

use crate::syntax::{Name, Set, Value};

/// Values are made and dropped at random, so that nodes move between their children and the table.
#[test]
fn equal_structures_are_one_node_and_different_ones_are_not() {
    let mut random = fastrand::Rng::with_seed(2);
    let atom = |name: &str| (Value::unknown(Name::new(name)), name.to_owned());
    let mut kept = vec![atom("u"); 8];
    for _ in 0..20_000 {
        let ((v, left), (w, right)) = (kept[random.usize(..8)].clone(), kept[random.usize(..8)].clone());
        let (value, text) = match random.bool() {
            is_u if left.len() + right.len() > 14 => atom(if is_u { "u" } else { "w" }),
            true => (Value::map(v, w), format!("({left}>{right})")),
            false => (Value::join(v, w), format!("({left}+{right})")),
        };
        assert!(kept.iter().all(|(other, spelled)| (*other == value) == (*spelled == text)), "{text}");
        kept[random.usize(..8)] = (value, text);
    }
}

#[test]
fn sets_agree_with_the_standard_library() {
    let mut random = fastrand::Rng::with_seed(1);
    let name = |n: &u8| Name::new(&format!("n{n}"));
    let set = |numbers: &BTreeSet<u8>| numbers.iter().map(name).collect::<Set<Name>>();
    for _ in 0..2000 {
        let mut sample = || (0..random.usize(..10)).map(|_| random.u8(..12)).collect::<BTreeSet<u8>>();
        let (a, b) = (sample(), sample());
        assert_eq!(set(&a).union(&set(&b)), set(&(&a | &b)));
        assert_eq!(set(&a).is_subset(&set(&b)), a.is_subset(&b));
        assert_eq!(b.iter().fold(set(&a), |rest, n| rest.without(&name(n))), set(&(&a - &b)));
        assert_eq!(set(&a).contains(&name(&3)), a.contains(&3));
        assert_eq!(set(&a).iter().count(), a.len());
    }
}
