//! The printed rules: a file for each rule system, and a function for each rule.

pub mod admissible;
pub mod cbv;
pub mod closures;
pub mod equality;
pub mod filter;
pub mod induction;
pub mod intersection;
pub mod order;
pub mod reduction;
pub mod refs;
pub mod relation;
pub mod systemf;
pub mod tables;
pub mod theorem;
pub mod typing;
