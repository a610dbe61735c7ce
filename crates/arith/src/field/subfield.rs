//! Where the field of a [`Spelling`] lies within a field that has a basis of its own.

use super::{Field, Spelling};
use crate::control::Control;
use crate::linalg::Matrix;
use crate::{Integer, Modulus};

pub(super) struct Subfield {
    spelling: Spelling,
    /// None if the two bases are the same.
    embedding: Option<Embedding>,
}

struct Embedding {
    prime: Modulus,
    /// The coordinates of each power of the root, a row each.
    powers: Vec<u64>,
    /// The coordinates that determine an element of the subfield, and for each a row of what it stands for.
    pivots: Vec<usize>,
    meanings: Vec<u64>,
}

impl Embedding {
    fn weighted(&self, rows: &[u64], weights: &[u64]) -> Vec<u64> {
        let mut sum = vec![0; rows.len() / weights.len()];
        self.prime.add_rows(&mut sum, rows, weights);
        sum
    }
}

impl Subfield {
    pub fn whole(spelling: &Spelling) -> Self {
        Self { spelling: spelling.clone(), embedding: None }
    }

    /// From the coordinates of the root's first powers.
    pub fn spanned(spelling: &Spelling, powers: &[Vec<u64>]) -> Self {
        let (prime, degree, width) = (Modulus::new(spelling.prime().wrapped() as u64), powers.len(), powers[0].len());
        let unit = |row: usize| (0..degree).map(move |column| u64::from(row == column));
        let cells = powers.iter().enumerate().flat_map(|(row, power)| power.iter().copied().chain(unit(row))).collect();
        let mut matrix = Matrix { field: &prime, width: width + degree, cells };
        let pivots = matrix.eliminate_fully(width, &Control::single_threaded()).expect("nothing stops it").profile().1;
        let meanings = (0..degree).flat_map(|row| &matrix.row(row)[width..]).copied().collect();
        Self {
            embedding: Some(Embedding { prime, powers: powers.concat(), pivots, meanings }),
            ..Self::whole(spelling)
        }
    }

    pub fn coordinates(&self, spelled: &Integer) -> Vec<u64> {
        let own = Vec::from_iter(self.spelling.read(spelled).iter().map(|digit| digit.wrapped() as u64));
        match &self.embedding {
            Some(embedding) => embedding.weighted(&embedding.powers, &own),
            None => own,
        }
    }

    /// Nothing if the element lies outside.
    pub fn spell(&self, coordinates: Vec<u64>) -> Option<Integer> {
        let own = match &self.embedding {
            Some(embedding) => {
                let weights = Vec::from_iter(embedding.pivots.iter().map(|&pivot| coordinates[pivot]));
                Some(embedding.weighted(&embedding.meanings, &weights))
                    .filter(|own| embedding.weighted(&embedding.powers, own) == coordinates)?
            }
            None => coordinates,
        };
        Some(self.spelling.write(&Vec::from_iter(own.into_iter().map(Integer::from))))
    }
}
