//! The dense-recursive polynomial, the form in which values are stored.

use triomphe::ThinArc;

use super::Flat;
use crate::arith::Integer;
use crate::control::{Control, Result};

/// An integer, or a main variable with a dense vector of coefficients in lesser variables.
///
/// The form is canonical: the first and last coefficients are not zero, and the variable really occurs.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Poly {
    Constant(Integer),
    Node(ThinArc<Head, Poly>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Head {
    variable: u32,
    /// The power that the first coefficient belongs to.
    lowest: u32,
}

const _: () = assert!(size_of::<Poly>() == 16);

impl Poly {
    pub const ZERO: Self = Self::Constant(Integer::ZERO);

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Constant(value) if value.is_zero())
    }

    /// The main variable, unless this is a constant.
    pub fn variable(&self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::Node(node) => Some(node.header.header.variable as usize),
        }
    }

    /// The powers of the main variable that occur, ascending, with their coefficients.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = (u32, &Self)> {
        let (lowest, cells) = match self {
            Self::Constant(_) => (0, &[][..]),
            Self::Node(node) => (node.header.header.lowest, &node.slice),
        };
        cells.iter().enumerate().filter(|(_, cell)| !cell.is_zero()).map(move |(i, cell)| (lowest + i as u32, cell))
    }

    pub fn has_several_terms(&self) -> bool {
        matches!(self, Self::Node(node) if node.slice.len() > 1 || node.slice[0].has_several_terms())
    }

    pub fn degree(&self, variable: usize) -> u32 {
        let own = self.variable().filter(|&own| own <= variable);
        let degree = |(exponent, coefficient): (u32, &Self)| {
            if own == Some(variable) { exponent } else { coefficient.degree(variable) }
        };
        own.and_then(|_| self.coefficients().map(degree).max()).unwrap_or(0)
    }

    pub fn term_count(&self) -> usize {
        match self {
            Self::Constant(value) => usize::from(!value.is_zero()),
            Self::Node(node) => node.slice.iter().map(Self::term_count).sum(),
        }
    }

    /// The terms from the greatest down, each with an exponent for every one of `variables`.
    pub fn terms(&self, variables: usize) -> impl Iterator<Item = (Vec<u32>, &Integer)> {
        let mut pending = vec![(vec![0; variables], self)];
        std::iter::from_fn(move || {
            loop {
                let (exponents, poly) = pending.pop()?;
                match poly {
                    Self::Constant(value) => return (!value.is_zero()).then_some((exponents, value)),
                    Self::Node(node) => pending.extend(poly.coefficients().map(|(exponent, coefficient)| {
                        let mut exponents = exponents.clone();
                        exponents[node.header.header.variable as usize] = exponent;
                        (exponents, coefficient)
                    })),
                }
            }
        })
    }

    /// The flat form in `variables` variables, where this polynomial's variable `i` becomes `places[i]`.
    pub fn flatten(&self, places: &[usize], variables: usize) -> Flat {
        fn visit(node: &ThinArc<Head, Poly>, places: &[usize], exponents: &mut [u32], flat: &mut Flat) {
            let Head { variable, lowest } = node.header.header;
            let place = places[variable as usize];
            for (i, cell) in node.slice.iter().enumerate().rev() {
                exponents[place] = lowest + i as u32;
                match cell {
                    Poly::Constant(value) => flat.push(exponents, value.clone()),
                    Poly::Node(node) => visit(node, places, exponents, flat),
                }
            }
            exponents[place] = 0;
        }
        let node = match self {
            Self::Constant(value) => return Flat::constant(variables, value.clone()),
            Self::Node(node) => node,
        };
        let mut flat = Flat::zero(variables);
        visit(node, places, &mut vec![0; variables], &mut flat);
        if places.is_sorted() { flat } else { flat.sorted() }
    }

    pub fn from_flat(flat: &Flat, control: &Control) -> Result<Self> {
        if flat.is_zero() {
            Ok(Self::ZERO)
        } else {
            Builder { flat, next: 0, branch: None, cells: Vec::new(), control }.build(0)
        }
    }

    /// The product, built piece by piece on all threads, without ever holding all of it in flat form.
    pub fn product(a: &Flat, b: &Flat, control: &Control) -> Result<Self> {
        let mut parts = a.mul_in_parts(b, |part| Self::from_flat(&part, control), control)?;
        parts.retain(|part| !part.is_zero());
        if parts.len() <= 1 {
            return Ok(parts.pop().unwrap_or(Self::ZERO));
        }
        // The parts cover disjoint, descending ranges of powers of variable 0.
        let (mut lowest, mut cells) = (None, Vec::new());
        for part in parts.iter().rev() {
            let whole = (part.variable() != Some(0)).then_some((0, part));
            for (exponent, coefficient) in whole.into_iter().chain(part.coefficients().filter(|_| whole.is_none())) {
                cells.resize((exponent - *lowest.get_or_insert(exponent)) as usize, Self::ZERO);
                cells.push(coefficient.clone());
            }
        }
        let head = Head { variable: 0, lowest: lowest.unwrap_or(0) };
        Ok(Self::Node(ThinArc::from_header_and_iter(head, cells.into_iter())))
    }
}

/// Reads the terms of a flat polynomial once, from the greatest down.
struct Builder<'a> {
    flat: &'a Flat,
    next: usize,
    /// The first variable in which the next term differs from the one before.
    branch: Option<usize>,
    /// A stack of the cells of unfinished nodes.
    cells: Vec<Poly>,
    control: &'a Control,
}

impl Builder<'_> {
    /// Takes all terms that agree with the next in the variables before `from`.
    #[inline(always)]
    fn build(&mut self, from: usize) -> Result<Poly> {
        let (term, exponents) = (self.next, self.flat.exponents(self.next));
        if let Some(variable) = (from..exponents.len()).find(|&variable| exponents[variable] > 0) {
            return self.node(variable, exponents[variable]);
        }
        self.next += 1;
        let following = if self.next < self.flat.len() { self.flat.exponents(self.next) } else { &[] };
        self.branch = exponents.iter().zip(following).position(|(a, b)| a != b);
        self.control.tick(term).map(|()| Poly::Constant(self.flat.coefficients()[term].clone()))
    }

    fn node(&mut self, variable: usize, mut lowest: u32) -> Result<Poly> {
        let base = self.cells.len();
        loop {
            let coefficient = self.build(variable + 1)?;
            self.cells.push(coefficient);
            if self.branch != Some(variable) {
                let head = Head { variable: variable as u32, lowest };
                return Ok(Poly::Node(ThinArc::from_header_and_iter(head, self.cells.drain(base..).rev())));
            }
            let power = self.flat.exponents(self.next)[variable];
            let gap = (std::mem::replace(&mut lowest, power) - power - 1) as usize;
            if gap > 256 {
                self.control.reserve::<Poly>(3 * gap)?;
            }
            self.cells.extend((0..gap).map(|_| Poly::ZERO));
        }
    }
}
