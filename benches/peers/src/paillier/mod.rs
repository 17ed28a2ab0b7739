//! Paillier against `fast-paillier` and against bare GMP. The rows are compiled once for each copy of the crate.

#[path = "."]
pub mod best {
    use quadres as library;
    pub mod rows;
}

#[path = "."]
pub mod avx2 {
    use quadres_avx2 as library;
    #[expect(clippy::duplicate_mod)]
    pub mod rows;
}
