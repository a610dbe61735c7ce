use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use hensel_eval::Source;
use hensel_expr::syntax::{Statements, tidy};

use super::{Error, Options, Step, on_large_stack};

/// The language, without a terminal. Values and definitions last from one call to the next.
///
/// It prints nothing. The text that it runs can read and write files, by `load` and `save`.
///
/// ```
/// let mut interpreter = hensel::Interpreter::new();
/// let records = interpreter.run("p: x^2 - 1$ factor(p); 1/0;")?;
/// assert_eq!(records[1].label(), "D2");
/// assert_eq!(records[1].result(), Some("(x-1)*(x+1)"));
/// assert_eq!(records[2].error().map(hensel::Error::kind), Some(hensel::ErrorKind::DivisionByZero));
/// # Ok::<(), hensel::Error>(())
/// ```
pub struct Interpreter(pub(crate) Mutex<hensel_eval::Interpreter>);

/// What one statement did.
///
/// ```
/// let records = hensel::Interpreter::new().run("1+1; 2+2;")?;
/// assert!(records.iter().map(hensel::Record::result).eq([Some("2"), Some("4")]));
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Record {
    label: String,
    result: Result<Option<String>, Error>,
    time: Duration,
    output: String,
    notes: Vec<String>,
    steps: Vec<Step>,
}

impl Interpreter {
    /// With the default options.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("gcd(4,6);")?;
    /// assert_eq!(records[0].result(), Some("2"));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::with_options(&Options::new())
    }

    /// With the given method, seed, threads and limits.
    ///
    /// ```
    /// let options = hensel::Options::new().method(hensel::Method::Eez);
    /// assert_eq!(hensel::Interpreter::with_options(&options).run("factor_method;")?[0].result(), Some("eez"));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn with_options(options: &Options) -> Self {
        let mut inner = hensel_eval::Interpreter::new(options.resources.clone());
        (inner.settings.factor_method, inner.settings.display2d) = (options.inner_method(), false);
        inner.settings.context = options.context();
        Self(Mutex::new(inner))
    }

    /// Runs each statement, going on after those that fail, until the end or `quit()`.
    /// The call itself fails only if the system refuses it a thread.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("1/0; 2; quit(); 3;")?;
    /// assert_eq!(records.len(), 2);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn run(&mut self, text: &str) -> Result<Vec<Record>, Error> {
        let inner = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        on_large_stack(|| {
            let (number, source) = inner.add_source(Source::new("", tidy(text.into())));
            let mut statements = Statements::of(&source.text);
            let record = || {
                let statement = statements.read(&inner.grammar)?;
                let (is_silent, record) = (statement.is_silent, inner.run(statement, number));
                let result = match record.result {
                    Ok(value) => Ok(Some(value?).filter(|_| !is_silent).map(|value| value.to_string())),
                    Err(failure) => Err(Error::inner(failure.error.clone()).at(inner.position(&failure))),
                };
                Some(Record {
                    label: format!("D{}", record.line),
                    result,
                    time: record.time,
                    output: record.output,
                    notes: record.notes,
                    steps: record.steps.into_iter().map(Step).collect(),
                })
            };
            std::iter::from_fn(record).collect()
        })
    }
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Interpreter").finish_non_exhaustive()
    }
}

impl Drop for Interpreter {
    fn drop(&mut self) {
        // Freeing a deeply nested value takes a deep stack too.
        let inner = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        drop(on_large_stack(|| *inner = hensel_eval::Interpreter::new(Default::default())));
    }
}

impl Record {
    /// The name that recalls the result, such as `D2`.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("6*7; D1+1;")?;
    /// assert_eq!((records[0].label(), records[1].result()), ("D1", Some("43")));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The result on one line, unless the statement failed or ended with `$`.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("p:x+x$ p;")?;
    /// assert_eq!([records[0].result(), records[1].result()], [None, Some("2*x")]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn result(&self) -> Option<&str> {
        self.result.as_ref().ok()?.as_deref()
    }

    /// Why the statement failed, if it did.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("1/0;")?;
    /// assert_eq!(records[0].error().unwrap().to_string(), "division by zero");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn error(&self) -> Option<&Error> {
        self.result.as_ref().err()
    }

    /// The time that evaluating took.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("factor(x^60-1);")?;
    /// println!("{:?}", records[0].time());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn time(&self) -> Duration {
        self.time
    }

    /// What the statement printed.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("print(1+1)$")?;
    /// assert_eq!(records[0].output(), "2\n");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Warnings and hints.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("factr(x);")?;
    /// assert!(records[0].notes().any(|note| note.ends_with("did you mean factor?")));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    /// The steps that `explain` printed.
    ///
    /// ```
    /// let records = hensel::Interpreter::new().run("explain(factor(x^2-y)),factor_method:eez;")?;
    /// assert_eq!(records[0].steps().last().map(hensel::Step::stage), Some("proof"));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}
