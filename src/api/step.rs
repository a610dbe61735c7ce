use std::fmt;

use hensel_expr::display::{Part, WrittenStep};

/// One step that `explain` reports. It prints as its sentence, whose wording may change between releases.
///
/// ```
/// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
/// let step = &records[0].steps()[0];
/// assert_eq!(step.to_string(), "All terms share x^3.");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step(pub(super) WrittenStep);

/// A stretch of a [`Step`]: prose, or a formula.
///
/// ```
/// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
/// let step = &records[0].steps()[0];
/// assert_eq!(step.parts().filter(|part| part.tex().is_some()).count(), 1);
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepPart<'a>(&'a Part);

impl Step {
    /// The part of the algorithm that it belongs to, such as `lift` or `proof`. An `idea` says what a symbol means,
    /// or why a step is taken.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
    /// let step = &records[0].steps()[0];
    /// assert_eq!(step.stage(), "reduce");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn stage(&self) -> &str {
        &self.0.stage
    }

    /// How many sub-problems deep it is.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
    /// let step = &records[0].steps()[0];
    /// assert_eq!(step.depth(), 0);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// Its prose and formulas, in order.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
    /// let step = &records[0].steps()[0];
    /// assert_eq!(step.parts().map(|part| part.text()).collect::<String>(), step.to_string());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn parts(&self) -> impl Iterator<Item = StepPart<'_>> {
        self.0.parts.iter().map(StepPart)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.text())
    }
}

impl<'a> StepPart<'a> {
    /// In plain text.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
    /// let step = &records[0].steps()[0];
    /// assert!(step.parts().map(|part| part.text()).eq(["All terms share ", "x^3", "."]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn text(&self) -> &'a str {
        &self.0.text
    }

    /// For the mathematics mode of TeX, if it is a formula.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("explain(factor(x^3*y-x^3));")?;
    /// let step = &records[0].steps()[0];
    /// assert!(step.parts().map(|part| part.tex()).eq([None, Some("x^{3}"), None]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn tex(&self) -> Option<&'a str> {
        self.0.tex.as_deref()
    }
}
