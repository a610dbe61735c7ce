//! The steps that algorithms report. They hold data; `display` turns them into text.

use std::sync::{Arc, Mutex};

use super::Claim;
use crate::{Integer, Rational};

/// The part of an algorithm that a step belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// What a symbol means, or why a step is taken. Each is told once.
    Idea,
    Reduce,
    Point,
    Image,
    Leading,
    Lift,
    Interpolate,
    Recombine,
    Proof,
}

/// A value in a step.
#[derive(Clone, Debug)]
pub enum Math {
    Text(String),
    /// A variable of the problem, by index.
    Variable(usize),
    /// The variable of the univariate sub-problem at hand.
    Main,
    /// Terms from the greatest down: a coefficient, and powers.
    Polynomial(Vec<(String, Vec<(Math, u32)>)>),
    /// Values with a separator between them.
    Joined(&'static str, Vec<Math>),
    Product(Vec<Math>),
    /// With a label for each column, and for each row or none.
    Matrix {
        columns: Vec<Math>,
        labels: Vec<Math>,
        rows: Vec<Vec<Math>>,
    },
    Determinant(Vec<Vec<Math>>),
}

/// A sentence with a `{}` for each value. A formula that is more than one value stands between dollar signs.
#[derive(Clone, Debug)]
pub struct Step {
    pub stage: Stage,
    pub sentence: &'static str,
    pub values: Vec<Math>,
    pub claims: Vec<Claim>,
    pub depth: usize,
    /// What [`Math::Main`] stands for.
    pub main: Math,
    /// The variables of the problem.
    pub names: Arc<[String]>,
}

/// Collects steps.
#[derive(Clone)]
pub struct Sink {
    steps: Arc<Mutex<Vec<Step>>>,
    ideas: Arc<Mutex<Vec<&'static str>>>,
    /// Claims can cost far more than the steps, and only tests read them.
    pub keeps_claims: bool,
    depth: usize,
    main: Math,
    names: Arc<[String]>,
}

impl Default for Sink {
    fn default() -> Self {
        Self {
            steps: Arc::default(),
            ideas: Arc::default(),
            keeps_claims: false,
            depth: 0,
            main: Math::Variable(0),
            names: Arc::default(),
        }
    }
}

impl Sink {
    pub fn with_claims() -> Self {
        Self { keeps_claims: true, ..Self::default() }
    }

    /// For a whole problem in these variables.
    pub(super) fn naming(&self, names: Arc<[String]>) -> Self {
        Self { names, depth: 0, main: Math::Variable(0), ..self.clone() }
    }

    pub(super) fn nested(&self, main: Math) -> Self {
        let main = if matches!(main, Math::Main) { self.main.clone() } else { main };
        Self { depth: self.depth + 1, main, ..self.clone() }
    }

    pub fn report(&self, stage: Stage, sentence: &'static str, values: Vec<Math>, claims: Vec<Claim>) {
        if stage == Stage::Idea
            && let Ok(mut told) = self.ideas.lock()
        {
            if told.contains(&sentence) {
                return;
            }
            told.push(sentence);
        }
        if let Ok(mut steps) = self.steps.lock() {
            steps.push(Step {
                stage,
                sentence,
                values,
                claims,
                depth: self.depth,
                main: self.main.clone(),
                names: self.names.clone(),
            });
        }
    }

    /// The steps reported since the last call.
    pub fn take(&self) -> Vec<Step> {
        self.steps.lock().map(|mut steps| std::mem::take(&mut *steps)).unwrap_or_default()
    }
}

/// A value that can appear in a step.
pub trait Explain {
    fn math(&self) -> Math;
}

impl Explain for Math {
    fn math(&self) -> Math {
        self.clone()
    }
}

impl<T: Explain> Explain for [T] {
    fn math(&self) -> Math {
        Math::Joined(", ", self.iter().map(T::math).collect())
    }
}

macro_rules! explain_as_text {
    ($($kind:ty),*) => {$(
        impl Explain for $kind {
            fn math(&self) -> Math {
                Math::Text(self.to_string())
            }
        }
    )*};
}
explain_as_text!(usize, u32, u64, i64, str);

impl Math {
    /// A polynomial in [`Math::Main`], given from the constant term up.
    pub fn univariate(coefficients: &[impl ToString]) -> Self {
        let terms = coefficients.iter().enumerate().rev().map(|(i, c)| (c.to_string(), vec![(Self::Main, i as u32)]));
        Self::Polynomial(terms.filter(|(coefficient, _)| coefficient != "0").collect())
    }

    pub fn product(factors: &[impl Explain]) -> Self {
        Self::Product(factors.iter().map(Explain::math).collect())
    }

    /// A product with a number in front, unless that is 1.
    pub fn scaled_product(number: &impl Explain, factors: &[impl Explain]) -> Self {
        let front = Some(number.math()).filter(|front| !matches!(front, Self::Text(text) if text == "1"));
        Self::Product(front.into_iter().chain(factors.iter().map(Explain::math)).collect())
    }

    pub fn matrix(columns: Vec<Self>, rows: &[Vec<impl Explain>]) -> Self {
        Self::Matrix {
            columns,
            labels: Vec::new(),
            rows: rows.iter().map(|row| row.iter().map(Explain::math).collect()).collect(),
        }
    }

    /// With each residue that stands for a short fraction as that.
    pub fn in_fractions(value: &impl Explain, modulus: &Integer) -> Self {
        let short = |text: &str| {
            let fraction = Rational::reconstruct(&Integer::parse(text)?, modulus)?.to_string();
            (2 * fraction.trim_start_matches('-').len() <= text.len() + 3).then_some(fraction)
        };
        match value.math() {
            Self::Polynomial(terms) => Self::Polynomial(
                terms.into_iter().map(|(text, powers)| (short(&text).unwrap_or(text), powers)).collect(),
            ),
            Self::Joined(separator, items) => {
                Self::Joined(separator, items.iter().map(|item| Self::in_fractions(item, modulus)).collect())
            }
            other => other,
        }
    }

    /// `(y - 3)^2`
    pub fn power_of_distance((variable, value): &(usize, Integer), exponent: usize) -> Self {
        let terms = vec![("1".into(), vec![(Self::Variable(*variable), 1)]), ((-value).to_string(), Vec::new())];
        let base =
            if value.is_zero() { Self::Variable(*variable) } else { Self::Product(vec![Self::Polynomial(terms)]) };
        Self::Polynomial(vec![("1".into(), vec![(base, exponent as u32)])])
    }

    /// `x = 1, y = 2`
    pub fn point<T: Explain>(values: impl IntoIterator<Item = (usize, T)>) -> Self {
        let equation =
            |(variable, value): (usize, T)| Self::Joined(" = ", vec![Self::Variable(variable), value.math()]);
        Self::Joined(", ", values.into_iter().map(equation).collect())
    }
}

/// Reports a step, with any claims after `=>`. The values are computed only if somebody listens.
#[macro_export]
macro_rules! explain {
    ($control:expr, $stage:ident, $sentence:literal $(, $value:expr)* $(,)? $(=> $claims:expr)?) => {
        if let Some(sink) = $control.sink() {
            let values = vec![$({
                use $crate::control::Explain as _;
                $value.math()
            }),*];
            let claims = if sink.keeps_claims { std::iter::empty()$(.chain($claims))?.collect() } else { Vec::new() };
            sink.report($crate::control::Stage::$stage, $sentence, values, claims);
        }
    };
}
