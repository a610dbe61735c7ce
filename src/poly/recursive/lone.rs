//! A polynomial of one term, kept whole: within its cell if it fits, and otherwise in one allocation.
//!
//! Its exponents run from the first variable that occurs to the last.

use triomphe::ThinArc;

use super::Poly;
use crate::arith::Integer;

const SHORT_VARIABLES: usize = 6;

/// Made of bytes, so that it needs no alignment and fits beside the tag.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct ShortTerm {
    variable: u8,
    exponents: [u8; SHORT_VARIABLES],
    coefficient: [u8; 8],
}

/// The first variable and the coefficient, then the exponents.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct LongTerm(ThinArc<(usize, Integer), u32>);

impl ShortTerm {
    #[inline(always)]
    fn new(variable: usize, exponents: &[u32], coefficient: &Integer) -> Option<Self> {
        if exponents.len() > SHORT_VARIABLES {
            return None;
        }
        let packed = exponents.iter().try_rfold(0, |packed, &e| (e < 256).then_some(packed << 8 | u64::from(e)))?;
        Some(Self {
            variable: variable.try_into().ok()?,
            exponents: *packed.to_le_bytes().first_chunk()?,
            coefficient: coefficient.to_i64()?.to_le_bytes(),
        })
    }

    pub(super) fn variable(&self) -> usize {
        self.variable.into()
    }
}

impl LongTerm {
    pub(super) fn variable(&self) -> usize {
        self.0.header.header.0
    }
}

impl Poly {
    /// The term with these exponents of the variables from `first` on. The coefficient is not zero.
    #[inline(always)]
    pub(super) fn term(first: usize, exponents: &[u32], coefficient: &Integer) -> Self {
        let Some(start) = exponents.iter().position(|&exponent| exponent > 0) else {
            return Self::Constant(coefficient.clone());
        };
        let last = exponents.iter().rposition(|&exponent| exponent > 0).unwrap_or(start);
        let (variable, exponents) = (first + start, &exponents[start..=last]);
        match ShortTerm::new(variable, exponents, coefficient) {
            Some(short) => Self::Short(short),
            None => Self::Long(LongTerm(ThinArc::from_header_and_slice((variable, coefficient.clone()), exponents))),
        }
    }

    /// Writes the exponents of a lone term into `row`, and returns its coefficient.
    /// It may write zeros into the [`SHORT_VARIABLES`] places after its last variable, as far as the row reaches.
    #[inline(always)]
    pub(super) fn write_term(&self, row: &mut [u32]) -> Integer {
        match self {
            Self::Constant(value) => value.clone(),
            Self::Short(term) => {
                let (row, exponents) = (&mut row[term.variable()..], term.exponents.map(u32::from));
                match row.first_chunk_mut() {
                    Some(whole) => *whole = exponents,
                    None => row.copy_from_slice(&exponents[..row.len()]),
                }
                i64::from_le_bytes(term.coefficient).into()
            }
            Self::Long(term) => {
                row[term.variable()..][..term.0.slice.len()].copy_from_slice(&term.0.slice);
                term.0.header.header.1.clone()
            }
            Self::Dense(_) | Self::Gapped(_) => unreachable!("a vector has several terms"),
        }
    }

    /// Appends the variables of a lone term with their exponents, the most main first, and returns its coefficient.
    #[inline]
    pub fn list_term(&self, powers: &mut Vec<(usize, u32)>) -> Option<Integer> {
        let occurs = |power: &(usize, u32)| power.1 > 0;
        Some(match self {
            Self::Constant(value) => value.clone(),
            Self::Short(term) => {
                powers.extend((term.variable()..).zip(term.exponents.map(u32::from)).filter(occurs));
                i64::from_le_bytes(term.coefficient).into()
            }
            Self::Long(term) => {
                powers.extend((term.variable()..).zip(term.0.slice.iter().copied()).filter(occurs));
                term.0.header.header.1.clone()
            }
            Self::Dense(_) | Self::Gapped(_) => return None,
        })
    }

    /// The exponent of any variable in a lone term.
    pub(super) fn exponent(&self, variable: usize) -> u32 {
        let exponent = variable.checked_sub(self.variable().unwrap_or(0)).and_then(|place| match self {
            Self::Short(term) => term.exponents.get(place).map(|&exponent| exponent.into()),
            Self::Long(term) => term.0.slice.get(place).copied(),
            _ => None,
        });
        exponent.unwrap_or(0)
    }

    /// A lone term's power of its main variable, and the rest of it.
    pub(super) fn split_term(&self) -> Option<(u32, Self)> {
        let variable = self.variable()?;
        let len = if let Self::Long(term) = self { term.0.slice.len() } else { SHORT_VARIABLES };
        let mut row = vec![0; variable + len];
        let coefficient = self.write_term(&mut row);
        Some((row[variable], Self::term(variable + 1, &row[variable + 1..], &coefficient)))
    }
}
