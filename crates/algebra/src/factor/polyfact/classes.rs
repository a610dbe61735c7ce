//! Classifying polynomials by seven features, in a binary tree that grows as new classes turn up.

use hensel_arith::control::{Explain, Math};

/// In the paper's order. The second to fourth are hidden: they show only during a search.
#[derive(Clone, Copy)]
pub(super) enum Feature {
    UnitCoefficients,
    Simplified,
    NoSecondTerm,
    TooFewTerms,
    SingleVariable,
    DifferenceOfPowers,
    RepeatedFactors,
}

/// The features vector.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Class(pub [bool; 7]);

impl Class {
    pub fn with(mut self, feature: Feature, is_present: bool) -> Self {
        self.0[feature as usize] = is_present;
        self
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0[feature as usize]
    }
}

/// A vector of features as zeros and ones.
pub(super) fn bits(features: &[bool]) -> String {
    features.iter().map(|&is_present| if is_present { '1' } else { '0' }).collect()
}

impl Explain for Class {
    fn math(&self) -> Math {
        const NAMES: [&str; 7] = [
            "unit coefficients",
            "combined terms",
            "no second term",
            "too few terms",
            "one variable",
            "a difference of powers",
            "repeated factors",
        ];
        let present = Vec::from_iter(NAMES.into_iter().zip(self.0).filter(|(_, has)| *has).map(|(name, _)| name));
        Math::Text(format!(
            "{} ({})",
            bits(&self.0),
            if present.is_empty() { "no feature".into() } else { present.join(", ") }
        ))
    }
}

/// A features vector is the path to a leaf.
#[derive(Clone, Default, PartialEq, Debug)]
pub(super) struct Tree<T> {
    branches: [Option<Box<Self>>; 2],
    leaf: T,
}

impl<T: Clone + Default> Tree<T> {
    /// The leaf of a class or, for a new class, that of the nearest known one.
    pub fn nearest(&self, class: Class) -> &T {
        let step = |node: &'_ Self, side: bool| -> Option<usize> {
            [side, !side].map(usize::from).into_iter().find(|&i| node.branches[i].is_some())
        };
        &class
            .0
            .iter()
            .fold(self, |node, &side| step(node, side).and_then(|i| node.branches[i].as_deref()).unwrap_or(node))
            .leaf
    }

    pub fn set(&mut self, class: Class, leaf: T) {
        class.0.iter().fold(self, |node, &side| node.branches[usize::from(side)].get_or_insert_default()).leaf = leaf;
    }

    pub fn leaves(&self) -> Vec<(Class, &T)> {
        let mut nodes = vec![(Class::default(), self)];
        for depth in 0..Class::default().0.len() {
            let children = nodes.into_iter().flat_map(|(class, node)| {
                [false, true].into_iter().zip(&node.branches).filter_map(move |(side, child)| {
                    let mut class = class;
                    class.0[depth] = side;
                    Some((class, child.as_deref()?))
                })
            });
            nodes = children.collect();
        }
        nodes.into_iter().map(|(class, node)| (class, &node.leaf)).collect()
    }
}
