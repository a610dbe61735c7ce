//! Options: variables with a meaning, whose values are checked when they are set.

use std::sync::LazyLock;

use hensel_algebra::factor::polyfact::Polyfact;
use hensel_algebra::factor::{Bound, Method};
use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::poly::Domain;
use hensel_arith::control::{Control, limits};
use hensel_arith::{Integer, Modulus, Rational, primes};
use hensel_expr::syntax::Op;
use hensel_expr::{Context, Expr, Relation};
use itertools::Itertools;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub struct Settings {
    pub display2d: bool,
    pub showtime: bool,
    pub linel: usize,
    /// Until it is, the prompt follows the terminal.
    pub is_linel_chosen: bool,
    /// The number of the statement that is running, or else of the next.
    pub linenum: usize,
    pub(crate) ratvars: Vec<Expr>,
    pub(crate) gcd: GcdMethod,
    /// What `modulus` makes of the coefficients.
    pub(crate) domain: Domain,
    /// `modulus`, if it is no prime.
    pub(crate) composite: Option<Integer>,
    pub context: Context,
    /// What `tellrat` has been told, the latest first.
    pub(crate) relations: Vec<Relation>,
    /// Where the `gf_` functions compute.
    pub(crate) galois: Option<std::sync::Arc<hensel_algebra::factor::ResidueRing>>,
    pub factor_method: Method,
    pub(crate) factor_point: Vec<(Expr, Integer)>,
    pub(crate) factor_prime: Option<Modulus>,
    pub(crate) factor_bound: Bound,
    pub(crate) polyfact: Polyfact,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            display2d: true,
            showtime: true,
            linel: 79,
            is_linel_chosen: false,
            linenum: 1,
            ratvars: Vec::new(),
            gcd: GcdMethod::Auto,
            domain: Domain::Integers,
            composite: None,
            context: Context::EMPTY,
            relations: Vec::new(),
            galois: None,
            factor_method: Method::Auto,
            factor_point: Vec::new(),
            factor_prime: None,
            factor_bound: Bound::Gelfond,
            polyfact: Polyfact::default(),
        }
    }
}

pub struct Declaration {
    pub name: &'static str,
    pub expects: &'static str,
    pub help: &'static str,
    pub get: fn(&Settings) -> Expr,
    /// Gives nothing for a value that it does not take.
    pub(crate) set: fn(&mut Settings, &Expr) -> Option<()>,
}

pub const FACTOR_METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("eez", Method::Eez),
    ("ez", Method::Ez),
    ("lenstra", Method::Lenstra),
    ("moses_yun", Method::MosesYun),
    ("polyfact", Method::Polyfact),
];

pub const GCD_METHODS: &[(&str, GcdMethod)] = &[
    ("auto", GcdMethod::Auto),
    ("ez", GcdMethod::Ez),
    ("eez", GcdMethod::Eez),
    ("subres", GcdMethod::Subresultant),
    ("mod", GcdMethod::Dense),
    ("spmod", GcdMethod::Sparse),
];

const BOUNDS: &[(&str, Bound)] = &[("gelfond", Bound::Gelfond), ("heuristic", Bound::Heuristic)];

/// An option that is newer than the first release takes any value, as a variable of its name did.
macro_rules! recent {
    ($name:literal, $expects:literal, $first:expr, $help:literal) => {
        Declaration {
            name: $name,
            expects: $expects,
            help: $help,
            get: |settings| settings.context.options.get($name).cloned().unwrap_or_else(|| $first),
            set: |settings, value| {
                settings.context.options.insert($name, value.clone());
                Some(())
            },
        }
    };
}

pub const OPTIONS: &[Declaration] = &[
    Declaration {
        name: "display2d",
        expects: "true or false",
        help: "Shows results in two dimensions.",
        get: |settings| Expr::truth(settings.display2d),
        set: |settings, value| value.as_truth().map(|value| settings.display2d = value),
    },
    Declaration {
        name: "showtime",
        expects: "true or false",
        help: "Shows the time of each statement.",
        get: |settings| Expr::truth(settings.showtime),
        set: |settings, value| {
            value.as_truth().or((*value == Expr::symbol("all")).then_some(true)).map(|value| settings.showtime = value)
        },
    },
    Declaration {
        name: "linel",
        expects: "a whole number from 20 to 1000000",
        help: "The width at which results break. Until it is set, the prompt follows the terminal.",
        get: |settings| Expr::number(settings.linel),
        set: |settings, value| within(value, 20..=1_000_000).map(|value| settings.linel = value),
    },
    Declaration {
        name: "linenum",
        expects: "a whole number from 0 to 1000000000",
        help: "The number of the current line.",
        get: |settings| Expr::number(settings.linenum),
        set: |settings, value| within(value, 0..=1_000_000_000).map(|value| settings.linenum = value),
    },
    Declaration {
        name: "ratvars",
        expects: "a list of variables",
        help: "The variables that rank above all others in rational forms, the most main last.",
        get: |settings| Expr::list(settings.ratvars.clone()),
        set: |settings, value| {
            let variables = value.operands_of(Op::List).filter(|items| items.iter().all(Expr::is_variable))?;
            settings.ratvars = variables.to_vec();
            Some(())
        },
    },
    Declaration {
        name: "gcd",
        expects: "one of auto, ez, eez, subres, mod and spmod",
        help: "The algorithm for greatest common divisors.",
        get: |settings| name_of(GCD_METHODS, settings.gcd),
        set: |settings, value| named(GCD_METHODS, value).map(|method| settings.gcd = method),
    },
    Declaration {
        name: "modulus",
        expects: "false or an integer above 1, of at most 5000 bits",
        help: "The number modulo which rational forms work. `gcd`, `sqfr` and `factor` need a prime.",
        get: |settings| or_false(settings.domain.prime().or(settings.composite.as_ref()).cloned()),
        set: set_modulus,
    },
    recent!(
        "algebraic",
        "true or false",
        Expr::truth(false),
        "Rational forms use what `tellrat` was told, and free their denominators of roots."
    ),
    recent!("ratfac", "true or false", Expr::truth(false), "`rat` and `ratsimp` give their results factored."),
    recent!(
        "numer",
        "true or false",
        Expr::truth(false),
        "Gives floats for all numbers but integers, and for constants."
    ),
    Declaration {
        name: "fpprec",
        expects: "a whole number from 1 to 1000000",
        help: "The digits of a new bigfloat.",
        get: |settings| settings.context.options.get("fpprec").cloned().unwrap_or(Expr::number(16)),
        set: |settings, value| {
            let is_past_limit = value.as_integer().is_some_and(|digits| *digits > limits::DIGITS.most.into());
            (!is_past_limit).then(|| drop(settings.context.options.insert("fpprec", value.clone())))
        },
    },
    recent!(
        "fpprintprec",
        "a whole number",
        Expr::ZERO,
        "If it is not 0, the most digits that a float or a bigfloat shows."
    ),
    recent!(
        "simp",
        "true or false",
        Expr::truth(true),
        "`false` shows arithmetic as it is written. Functions and comparisons still see its value."
    ),
    recent!(
        "expop",
        "a whole number",
        Expr::ZERO,
        "Products of sums, and their powers up to this one, are multiplied out at once."
    ),
    recent!(
        "expon",
        "a whole number",
        Expr::symbol("expon"),
        "Likewise, below the bar. Until it is set, it is free as a variable."
    ),
    recent!("ratweights", "a list", Expr::list(Vec::new()), "The variables and weights that `ratweight` was given."),
    recent!(
        "ratwtlvl",
        "a whole number or false",
        Expr::truth(false),
        "`rat`, `ratsimp`, `ratexpand` and arithmetic on rational forms drop the terms of greater weight."
    ),
    recent!(
        "detout",
        "true or false",
        Expr::truth(false),
        "`invert` and `^^-1` show the adjoint over the determinant."
    ),
    recent!(
        "doallmxops",
        "true or false",
        Expr::truth(true),
        "`false` shows a scalar beside a matrix as it is written, unless one of the next two is set."
    ),
    recent!("doscmxops", "true or false", Expr::truth(false), "A scalar factor goes into a matrix even so."),
    recent!("doscmxplus", "true or false", Expr::truth(false), "A scalar term goes into a matrix even so."),
    recent!("matrix_element_add", "a function", Expr::Text("+".into()), "What adds entries in a product of matrices."),
    recent!("matrix_element_mult", "a function", Expr::Text("*".into()), "What multiplies them."),
    recent!(
        "matrix_element_transpose",
        "a function, nonscalars or false",
        Expr::truth(false),
        "What `transpose` applies to each entry. `nonscalars` transposes those that are matrices."
    ),
    recent!("partswitch", "true or false", Expr::truth(false), "`part` gives `end` for a position beyond the last."),
    recent!("listconstvars", "true or false", Expr::truth(false), "`listofvars` lists `%e`, `%i` and `%pi` too."),
    recent!("simpsum", "true or false", Expr::truth(false), "`sum` looks for a closed form."),
    recent!("simpproduct", "true or false", Expr::truth(false), "`product` looks for a closed form."),
    recent!(
        "domain",
        "real or complex",
        Expr::symbol("real"),
        "What variables stand for. If `complex`, `sqrt(x^2)` stays."
    ),
    recent!("factors_only", "true or false", Expr::truth(false), "`ifactors` leaves out the exponents."),
    recent!(
        "file_output_append",
        "true or false",
        Expr::truth(false),
        "`save`, `stringout`, `with_stdout` and `write_data` add to a file, instead of replacing it."
    ),
    recent!(
        "file_search_maxima",
        "a list of patterns",
        Expr::list(Vec::new()),
        "`load` also looks in the folder of each, such as `\"lib/###.mac\"`."
    ),
    recent!(
        "logexpand",
        "true, all or super",
        Expr::truth(true),
        "`all` takes the logarithms of products and powers apart, as holds for positive values; `super` those of \
        fractions too."
    ),
    recent!("exptsubst", "true or false", Expr::truth(false), "`subst` finds a power in its whole powers too."),
    recent!("ratdenomdivide", "true or false", Expr::truth(true), "`false` makes `ratexpand` give one quotient."),
    recent!("scalarmatrixp", "true or false", Expr::truth(true), "`.` gives a matrix of one entry as that entry."),
    recent!("radsubstflag", "true or false", Expr::truth(false), "`ratsubst` finds a root of `x` in `x` itself."),
    recent!(
        "rootsconmode",
        "true or false",
        Expr::truth(true),
        "`rootscontract` joins all roots of even degrees; with `false`, only those of one degree."
    ),
    recent!("zerobern", "true or false", Expr::truth(true), "`false` makes `bern` and `euler` skip their zeros."),
    recent!("cflength", "a whole number", Expr::ONE, "How many periods `cf` gives."),
    recent!("inflag", "true or false", Expr::truth(false), "Parts are those of the stored form, as for `inpart`."),
    recent!(
        "maperror",
        "true or false",
        Expr::truth(true),
        "`map` refuses arguments of different lengths, instead of stopping at the shortest."
    ),
    recent!(
        "prederror",
        "true or false",
        Expr::truth(false),
        "What `is`, `every` or `some` cannot decide is an error."
    ),
    recent!(
        "use_fast_arrays",
        "true or false",
        Expr::truth(false),
        "A new array counts as a value, and its missing elements are `false`."
    ),
    recent!("dotscrules", "true or false", Expr::truth(false), "Names declared `scalar` come out of a product by `.`."),
    recent!("dotdistrib", "true or false", Expr::truth(false), "A product by `.` is multiplied out at once."),
    recent!("dotexptsimp", "true or false", Expr::truth(true), "`a . a` becomes `a^^2`."),
    recent!("dotassoc", "true or false", Expr::truth(true), "`(a . b) . c` is `a . (b . c)`."),
    recent!("dotident", "an expression", Expr::ONE, "The value of `a^^0`."),
    recent!(
        "linsolve_params",
        "true or false",
        Expr::truth(true),
        "Gives the free unknowns of a linear system the names `%r1`, `%r2` and so on."
    ),
    recent!(
        "globalsolve",
        "true or false",
        Expr::truth(false),
        "The solution of a linear system is assigned to its unknowns."
    ),
    recent!("%rnum", "a whole number", Expr::ZERO, "How many of those names have been given."),
    recent!("%rnum_list", "a list", Expr::list(Vec::new()), "Those in the last solution of a system."),
    recent!(
        "multiplicities",
        "a list",
        Expr::symbol("not_set_yet"),
        "Those of the roots that `solve`, `nsolve` or `realroots` last gave."
    ),
    recent!(
        "realonly",
        "true or false",
        Expr::truth(false),
        "Leaves out the solutions of a polynomial system that are known not to be real."
    ),
    recent!(
        "poly_monomial_order",
        "lex, grlex, grevlex, invlex, or blocks such as [[grevlex,2],[lex,1]]",
        Expr::symbol("lex"),
        "The order of terms for Gröbner bases. The first variable is the greatest."
    ),
    recent!(
        "poly_secondary_elimination_order",
        "false or such an order",
        Expr::truth(false),
        "The order for the variables that an elimination leaves."
    ),
    recent!("poly_elimination_order", "false or such an order", Expr::truth(false), "Likewise, and it goes first."),
    recent!(
        "poly_return_term_list",
        "true or false",
        Expr::truth(false),
        "Makes the `poly_` functions give each polynomial as the list of its terms, from the greatest."
    ),
    recent!(
        "grobner_proof",
        "true or false",
        Expr::truth(false),
        "Proves bases and counts of solutions, which otherwise rest on fresh primes. It can be far slower."
    ),
    recent!(
        "rootsepsilon",
        "a positive number",
        Expr::Number(Rational::new(1.into(), 10_000_000.into())),
        "The accuracy of `realroots`, unless it is given one."
    ),
    recent!(
        "find_root_error",
        "true or any value",
        Expr::truth(true),
        "What `find_root` gives if the signs do not differ; `true` makes that an error."
    ),
    recent!(
        "newtonepsilon",
        "a number",
        Expr::Number(Rational::new(1.into(), 100_000_000.into())),
        "If it is a bigfloat, `mnewton` gives bigfloats. Its size does not matter, since every digit is right."
    ),
    recent!(
        "newtonmaxiter",
        "a whole number",
        Expr::number(50),
        "The most steps that `mnewton` takes towards a solution."
    ),
    Declaration {
        name: "factor_method",
        expects: "one of auto, eez, ez, lenstra, moses_yun and polyfact",
        help: "The algorithm for factoring in several variables.",
        get: |settings| name_of(FACTOR_METHODS, settings.factor_method),
        set: |settings, value| named(FACTOR_METHODS, value).map(|method| settings.factor_method = method),
    },
    Declaration {
        name: "factor_point",
        expects: "false or a list of integer values, such as [y=-14,z=3]",
        help: "The values of all variables but the main one, to replay a worked example.",
        get: |settings| {
            let equation = |(variable, value): &(Expr, Integer)| {
                Expr::form(Op::Equal, vec![variable.clone(), Expr::number(value.clone())])
            };
            if settings.factor_point.is_empty() {
                Expr::truth(false)
            } else {
                Expr::list(settings.factor_point.iter().map(equation).collect())
            }
        },
        set: |settings, value| point(value).map(|point| settings.factor_point = point),
    },
    Declaration {
        name: "factor_prime",
        expects: "false or an odd prime below 2^30",
        help: "The prime that lifting starts from, to replay a worked example.",
        get: |settings| or_false(settings.factor_prime.map(|prime| prime.value().into())),
        set: |settings, value| {
            settings.factor_prime = match prime_or_false(value)? {
                Some(_) => Some(Modulus::new(within(value, 3..=1 << 30)? as u64)),
                None => None,
            };
            Some(())
        },
    },
    Declaration {
        name: "factor_bound",
        expects: "gelfond, heuristic or a positive integer",
        help: "The bound on coefficients that `ez` lifts to. If another than Gelfond's leaves any doubt, \
        Gelfond's settles it.",
        get: |settings| match &settings.factor_bound {
            Bound::Given(bound) => Expr::number(bound.clone()),
            rule => name_of(BOUNDS, rule.clone()),
        },
        set: |settings, value| {
            let given = value.as_integer().filter(|bound| **bound > Integer::ZERO).cloned().map(Bound::Given);
            given.or(named(BOUNDS, value)).map(|bound| settings.factor_bound = bound)
        },
    },
    recent!(
        "factor_shortcuts",
        "true or false",
        Expr::truth(true),
        "`false` makes `eez`, `lenstra` and `moses_yun` follow their papers where they know a quicker way."
    ),
    recent!(
        "factor_predetermine",
        "true or false",
        Expr::truth(true),
        "`eez` predicts other coefficients than the leading ones. `false` leaves them all to the lifting."
    ),
    Declaration {
        name: "polyfact_learning",
        expects: "true or false",
        help: "Lets POLYFACT learn from what it factors. `false` freezes its heuristics.",
        get: |settings| Expr::truth(!settings.polyfact.is_frozen),
        set: |settings, value| value.as_truth().map(|learns| settings.polyfact.is_frozen = !learns),
    },
];

pub fn find(name: &str) -> Option<&'static Declaration> {
    // Every assignment asks, so few names are compared.
    static BY_LENGTH: LazyLock<FxHashMap<usize, Vec<&Declaration>>> =
        LazyLock::new(|| OPTIONS.iter().into_group_map_by(|option| option.name.len()).into_iter().collect());
    BY_LENGTH.get(&name.len())?.iter().copied().find(|option| option.name.eq_ignore_ascii_case(name))
}

fn within(value: &Expr, range: std::ops::RangeInclusive<usize>) -> Option<usize> {
    value.as_integer()?.to_usize().filter(|value| range.contains(value))
}

pub fn named<T: Clone>(choices: &[(&str, T)], value: &Expr) -> Option<T> {
    let name = value.as_symbol()?;
    choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(name)).map(|choice| choice.1.clone())
}

fn name_of<T: PartialEq>(choices: &[(&str, T)], chosen: T) -> Expr {
    Expr::symbol(choices.iter().find(|choice| choice.1 == chosen).map_or("auto", |choice| choice.0))
}

fn or_false(value: Option<Integer>) -> Expr {
    value.map_or(Expr::truth(false), Expr::number)
}

fn prime_or_false(value: &Expr) -> Option<Option<Integer>> {
    let is_prime =
        |n: &&Integer| n.bits() <= limits::MODULUS_BITS.most && primes::is_prime(n, &Control::default()) == Ok(true);
    if value.as_truth() == Some(false) { Some(None) } else { value.as_integer().filter(is_prime).cloned().map(Some) }
}

fn set_modulus(settings: &mut Settings, value: &Expr) -> Option<()> {
    (settings.domain, settings.composite) = match prime_or_false(value) {
        Some(prime) => (prime.map_or(Domain::Integers, Domain::modulo), None),
        None => {
            let fits = |n: &&Integer| **n > Integer::ONE && n.bits() <= limits::MODULUS_BITS.most;
            (Domain::Integers, Some(value.as_integer().filter(fits)?.clone()))
        }
    };
    Some(())
}

fn point(value: &Expr) -> Option<Vec<(Expr, Integer)>> {
    let pair = |equation: &Expr| match equation.operands_of(Op::Equal)? {
        [variable, value] if variable.is_variable() => Some((variable.clone(), value.as_integer()?.clone())),
        _ => None,
    };
    let equations = if value.as_truth() == Some(false) { &[][..] } else { value.operands_of(Op::List)? };
    equations
        .iter()
        .map(pair)
        .collect::<Option<Vec<_>>>()
        .filter(|pairs| pairs.iter().map(|pair| pair.0.to_string()).all_unique())
}

impl Declaration {
    /// The names that it takes as values.
    pub fn choices(&self) -> impl Iterator<Item = &'static str> + use<> {
        let words = self.expects.split([' ', ',']).take_while(|word| !["a", "an"].contains(word));
        words.filter(|word| !["", "one", "of", "and", "or"].contains(word))
    }
}

impl Settings {
    pub fn follow_terminal(&mut self, columns: Option<usize>) {
        self.linel = columns.filter(|_| !self.is_linel_chosen).map_or(self.linel, |columns| columns.max(21) - 1);
    }

    pub(crate) fn option(&self, name: &str) -> Expr {
        find(name).map_or(Expr::truth(false), |option| (option.get)(self))
    }
}
