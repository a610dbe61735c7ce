//! Expressions: the values of the language, and its programs too. Here they are built, compared and taken apart as
//! they stand; what they simplify to is not known here.

pub(crate) mod operands;
pub(crate) mod order;
mod parts;
pub(crate) mod polynomial;
pub(crate) mod statements;
pub(crate) mod written;

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use hensel_algebra::poly::RecursivePoly;
use hensel_arith::ball::Float;
use hensel_arith::control::poll_often;
use hensel_arith::{Integer, Rational};
use operands::Operands;

use crate::syntax::{Op, Span, Tree};
use crate::{Layout, Polynomial, Range};

pub type Name = Arc<str>;

/// A simplified expression, or a piece of program that awaits evaluation.
///
/// In a simplified sum or product the operands ascend in Maxima's order, so a number comes first.
#[derive(Clone)]
pub enum Expr {
    Number(Rational),
    Float(Float),
    Symbol(Name),
    Text(Name),
    Form(Arc<Form>),
    /// A sum that is stored as a [`RecursivePoly`]. It equals the tree that it stands for.
    Polynomial(Arc<Polynomial>),
    /// A value with a look of its own.
    Dressed(Arc<(Expr, Look)>),
}

#[derive(Clone)]
pub struct Form {
    pub op: Op,
    pub args: Operands,
    pub place: Option<Place>,
    depth: u32,
    /// The number of nodes if shared parts were written out, as printing would.
    size: u32,
    bottom: OnceLock<Box<order::Bottom>>,
}

/// Where a piece of program was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub source: usize,
    pub span: Span,
}

pub enum Look {
    /// A number as a product of prime powers.
    Factored(Expr),
    /// Arithmetic that is shown as it was put together, not carried out.
    Written(Expr),
    /// The canonical rational form of `rat`, which spreads to whatever it is combined with.
    Rational { variables: Arc<[Expr]>, numerator: RecursivePoly, denominator: RecursivePoly },
    /// A truncated series, with its terms ascending.
    Series { ranges: Vec<Range>, terms: Vec<Expr> },
}

impl Expr {
    pub const ZERO: Self = Self::Number(Rational::ZERO);
    pub const ONE: Self = Self::Number(Rational::ONE);

    pub fn number(value: impl Into<Rational>) -> Self {
        Self::Number(value.into())
    }

    pub fn symbol(name: &str) -> Self {
        Self::Symbol(name.into())
    }

    pub fn text(content: impl ToString) -> Self {
        Self::Text(content.to_string().into())
    }

    /// The value of a statement that has no other.
    pub fn done() -> Self {
        Self::symbol("done")
    }

    pub fn truth(value: bool) -> Self {
        Self::symbol(if value { "true" } else { "false" })
    }

    /// A node just as given, not simplified.
    pub fn form(op: Op, args: Vec<Self>) -> Self {
        Self::placed(op, args, None)
    }

    pub fn placed(op: Op, args: Vec<Self>, place: Option<Place>) -> Self {
        let depth = args.iter().map(Self::depth).max().unwrap_or(0) as u32 + 1;
        let size = args.iter().fold(1u32, |size, arg| size.saturating_add(arg.size() as u32));
        // Every walk that builds expressions passes here, so this is where it can be stopped.
        poll_often();
        Self::Form(Arc::new(Form { op, args: Operands::Plain(args), place, depth, size, bottom: OnceLock::new() }))
    }

    pub fn list(items: Vec<Self>) -> Self {
        Self::form(Op::List, items)
    }

    pub fn call(name: &str, args: impl IntoIterator<Item = Self>) -> Self {
        Self::form(Op::Call, std::iter::once(Self::symbol(name)).chain(args).collect())
    }

    /// The program that a tree from the source with this number spells.
    pub fn from_tree(tree: Tree, source: usize) -> Self {
        match tree {
            Tree::Number(value) => Self::Number(value),
            Tree::Float(value) => Self::Float(value),
            Tree::Name(name) => Self::Symbol(name.into()),
            Tree::Text(text) => Self::Text(text.into()),
            Tree::Monomials(run) => {
                let (place, names) =
                    (Place { source, span: run.span }, run.names.iter().map(|name| Self::symbol(name)));
                let mut args: Vec<Self> = names.collect();
                args.insert(0, Polynomial::from_terms(run.terms, run.denominator, &args).into_expr());
                Self::placed(Op::Monomials, args, Some(place))
            }
            Tree::Form(op, args, span) => Self::placed(
                op,
                args.into_iter().map(|arg| Self::from_tree(arg, source)).collect(),
                Some(Place { source, span }),
            ),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::Form(form) => form.depth as usize,
            Self::Polynomial(polynomial) => polynomial.depth(),
            Self::Dressed(dressed) => dressed.0.depth() + 1,
            _ => 0,
        }
    }

    /// A stored polynomial counts as one node.
    pub fn size(&self) -> usize {
        if let Self::Form(form) = self.plain() { form.size as usize } else { 1 }
    }

    /// The number of names, numbers and operators, as it is written.
    pub(crate) fn length(&self) -> usize {
        1 + self.operands().iter().map(Self::length).sum::<usize>()
    }

    pub fn term_count(&self) -> usize {
        match self.plain() {
            Self::Polynomial(polynomial) if polynomial.layout == Layout::Expanded => polynomial.numerator.term_count(),
            _ => self.terms().count(),
        }
    }

    /// Without any special look.
    pub fn plain(&self) -> &Self {
        if let Self::Dressed(dressed) = self { &dressed.0 } else { self }
    }

    pub fn is_rational_form(&self) -> bool {
        matches!(self, Self::Dressed(dressed) if matches!(dressed.1, Look::Rational { .. }))
    }

    pub fn as_number(&self) -> Option<&Rational> {
        if let Self::Number(value) = self.plain() { Some(value) } else { None }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_number()?.as_integer()
    }

    pub fn as_symbol(&self) -> Option<&Name> {
        if let Self::Symbol(name) = self.plain() { Some(name) } else { None }
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.as_symbol().is_some_and(|other| &**other == name)
    }

    /// Whether it is `inf` or `minf`.
    pub fn is_infinite(&self) -> bool {
        self.is_named("inf") || self.is_named("minf")
    }

    pub fn is_imaginary_unit(&self) -> bool {
        self.is_named(crate::simplify::power::IMAGINARY_UNIT)
    }

    /// The name at the head of a call or of subscripts; anything else is its own.
    pub fn root_name(&self) -> &Self {
        self.operands_of(Op::Call)
            .or(self.operands_of(Op::Index))
            .map_or(self.plain(), |operands| operands[0].root_name())
    }

    /// Whether it is a piece of program that simplification leaves as it is written.
    pub fn is_program(&self) -> bool {
        matches!(self.op(), Some(Op::Define | Op::DefineMacro | Op::Assign | Op::Loop | Op::If | Op::Quote))
            || self.is_call_of("lambda")
    }

    pub fn set(items: impl IntoIterator<Item = Self>) -> Self {
        let mut items = Vec::from_iter(items);
        items.sort();
        items.dedup();
        Self::form(Op::Set, items)
    }

    pub fn as_truth(&self) -> Option<bool> {
        self.as_symbol()?.parse().ok()
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Rational::is_one)
    }

    pub fn op(&self) -> Option<Op> {
        match self.plain() {
            Self::Form(form) => Some(form.op),
            Self::Polynomial(_) => Some(Op::Sum),
            _ => None,
        }
    }

    /// The operands, if this is a tree with the given operator.
    pub fn operands_of(&self, op: Op) -> Option<&[Self]> {
        match self.plain() {
            Self::Form(form) if form.op == op => Some(&form.args),
            _ => None,
        }
    }

    /// The function of a call.
    pub fn head(&self) -> Option<&Self> {
        self.as_operands().filter(|_| self.op() == Some(Op::Call))?.at(0)
    }

    pub fn is_call_of(&self, name: &str) -> bool {
        self.head().and_then(Self::as_symbol).is_some_and(|head| head.eq_ignore_ascii_case(name))
    }

    /// The arguments, if this is a call of the named function.
    pub fn arguments_of(&self, name: &str) -> Option<&[Self]> {
        self.is_call_of(name).then(|| self.operands_of(Op::Call)?.get(1..)).flatten()
    }

    /// All operands; a stored polynomial is spelled out for the purpose.
    pub fn operands(&self) -> Cow<'_, [Self]> {
        match self.plain() {
            Self::Form(form) => Cow::Borrowed(&form.args),
            Self::Polynomial(polynomial) => {
                let mut terms: Vec<Self> = polynomial.terms().collect();
                terms.reverse();
                Cow::Owned(terms)
            }
            _ => Cow::Borrowed(&[]),
        }
    }

    /// The parts in the order that they are written, without the name of a function.
    pub fn parts(&self) -> Vec<Self> {
        match self.op() {
            Some(Op::Sum) => self.terms().collect(),
            op => self.operands()[usize::from(matches!(op, Some(Op::Call | Op::Index)))..].to_vec(),
        }
    }

    /// A node like this one, with its operator `op`, but with other [`Self::parts`]; not simplified.
    pub fn with_parts(&self, op: Op, mut parts: Vec<Self>) -> Self {
        parts.splice(..0, matches!(op, Op::Call | Op::Index).then(|| self.operands()[0].clone()));
        Self::form(op, parts)
    }

    /// Whether this or anything within it passes a test. Of a stored polynomial, only the variables are tried.
    pub fn any_part(&self, test: &impl Fn(&Self) -> bool) -> bool {
        poll_often();
        test(self)
            || match self.plain() {
                Self::Polynomial(polynomial) => polynomial
                    .variables
                    .iter()
                    .enumerate()
                    .any(|(i, variable)| variable.any_part(test) && polynomial.holds(i)),
                other => other.operands().iter().any(|operand| operand.any_part(test)),
            }
    }

    /// Visits all that [`Self::any_part`] would try.
    pub fn for_each_part(&self, visit: &mut dyn FnMut(&Self)) {
        let visit = RefCell::new(visit);
        self.any_part(&|part| {
            visit.borrow_mut()(part);
            false
        });
    }

    /// Whether the algebra takes it for one variable, as it is.
    pub fn is_variable(&self) -> bool {
        self.as_symbol().is_some()
            || matches!(self.op(), Some(Op::Call | Op::Index | Op::Factorial | Op::Declared(_))) && !self.is_container()
    }

    /// [`Self::is_variable`], or a root, another power or a product by `.` that the algebra cannot take apart.
    pub fn is_kernel(&self) -> bool {
        self.is_variable()
            || self.is_dotted()
            || self.op() == Some(Op::Power) && self.split_power().1.as_integer().is_none()
    }

    /// The terms from the greatest down; anything but a sum is one term.
    pub fn terms(&self) -> Box<dyn Iterator<Item = Self> + '_> {
        match self.plain() {
            Self::Polynomial(polynomial) => polynomial.terms(),
            other => Box::new(other.operands_of(Op::Sum).unwrap_or(std::slice::from_ref(other)).iter().rev().cloned()),
        }
    }

    /// The factors, ascending; anything but a product is one factor.
    pub fn factors(&self) -> &[Self] {
        self.operands_of(Op::Product).unwrap_or(std::slice::from_ref(self.plain()))
    }

    /// The numerical coefficient, and the other factors.
    pub fn split_coefficient(&self) -> (&Rational, &[Self]) {
        match self.factors() {
            [Self::Number(coefficient), rest @ ..] => (coefficient, rest),
            factors => (const { &Rational::ONE }, factors),
        }
    }

    /// The base and the exponent; anything but a power is its own base.
    pub fn split_power(&self) -> (&Self, &Self) {
        match self.operands_of(Op::Power) {
            Some([base, exponent]) => (base, exponent),
            _ => (self.plain(), const { &Self::ONE }),
        }
    }

    /// From factors that are already simplified and in order.
    pub fn term(coefficient: Rational, mut factors: Vec<Self>) -> Self {
        if !coefficient.is_one() || factors.is_empty() {
            factors.insert(0, Self::Number(coefficient));
        }
        if factors.len() == 1 { factors.swap_remove(0) } else { Self::form(Op::Product, factors) }
    }

    /// A power of a base that needs no simplifying, to an exponent other than zero.
    pub fn raised(self, exponent: impl Into<Rational>) -> Self {
        let exponent = exponent.into();
        if exponent.is_one() { self } else { Self::form(Op::Power, vec![self, Self::Number(exponent)]) }
    }

    /// Whether arithmetic acts on its operands one by one: a list, a matrix or an equation.
    pub fn is_container(&self) -> bool {
        self.op().is_some_and(|op| op == Op::List || op.is_relation()) || self.is_call_of("matrix")
    }
}
