//! Eigenvalues, inner products, and matrices of derivatives.

use hensel_algebra::rational::MAIN;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Relation, Roots, Rows, filled, transposed};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("eigenvalues", "m"),
        "The eigenvalues in radicals, and their multiplicities.",
        ["eigenvalues(matrix([1,2],[2,1]))", "[[3,-1],[1,1]]"],
        eigenvalues,
    ),
    function(("eivals", "m"), "The same as `eigenvalues`.", ["eivals(ident(2))", "[[1],[2]]"], eigenvalues),
    function(
        ("eigenvectors", "m"),
        "The result of `eigenvalues`, and for each value a basis of its vectors.",
        ["eigenvectors(matrix([2,1],[0,2]))", "[[[2],[2]],[[[1,0]]]]"],
        |call| eigenvectors(call, false),
    ),
    function(
        ("eivects", "m"),
        "The same as `eigenvectors`.",
        ["eivects(matrix([3]))", "[[[3],[1]],[[[1]]]]"],
        |call| eigenvectors(call, false),
    ),
    function(
        ("uniteigenvectors", "m"),
        "Like `eigenvectors`, with vectors of length 1.",
        ["ueivects(matrix([0,0],[1,-1]))[2][2]", "[[1/sqrt(2),1/sqrt(2)]]"],
        |call| eigenvectors(call, true),
    ),
    function(("ueivects", "m"), "The same as `uniteigenvectors`.", ["ueivects(matrix([3]))[2]", "[[[1]]]"], |call| {
        eigenvectors(call, true)
    }),
    function(
        ("innerproduct", "x, y"),
        "The conjugate of one vector times another.",
        ["innerproduct([1,%i],[2,3])", "2-3*%i"],
        inner_product,
    ),
    function(("inprod", "x, y"), "The same as `innerproduct`.", ["inprod([1,2],[3,4])", "11"], inner_product),
    function(
        ("dotproduct", "x, y"),
        "The same as `innerproduct`.",
        ["dotproduct(covect([1,2]),covect([3,4]))", "11"],
        inner_product,
    ),
    function(("unitvector", "x"), "A vector divided by its length.", ["unitvector([3,4])", "[3/5,4/5]"], unit_vector),
    function(("uvect", "x"), "The same as `unitvector`.", ["uvect([0,2])", "[0,1]"], unit_vector),
    function(
        ("gramschmidt", "vectors, product?"),
        "Each row less its projections on those before it, under `innerproduct` or another. \
        With another, the vectors may be any expressions.",
        ["gramschmidt([[1,1],[1,0]])", "[[1,1],[1/2,-1/2]]"],
        orthogonalize,
    ),
    function(
        ("mat_norm", "m, kind"),
        "The greatest sum of magnitudes in a column for `1` or in a row for `inf`; for `frobenius`, the length of all entries.",
        ["mat_norm(matrix([1,-2],[3,4]),inf)", "7"],
        norm,
    ),
    function(
        ("polytocompanion", "p, x"),
        "The companion matrix.",
        ["polytocompanion(x^2+3*x+5,x)", "matrix([0,-5],[1,-3])"],
        |call| {
            let ring = call.ring_in_main(1)?;
            let poly = call.pure_polynomial(&ring, 0)?.numerator;
            let (size, lead) = (poly.degree(MAIN) as usize, poly.leading_in(MAIN).neg());
            let mut rows = filled(size, size, |i, j| Expr::number(u32::from(i == j + 1)));
            for (power, row) in (0..).zip(&mut rows) {
                row[size - 1] = ring.quotient(&ring.fractions.of(poly.coefficient_in(MAIN, power), lead.clone())?)?;
            }
            Ok(Expr::matrix(rows))
        },
    ),
    function(
        ("jacobian", "functions, variables"),
        "A row of derivatives for each function.",
        ["jacobian([x*y],[x,y])", "matrix([y,x])"],
        |call| call.derivatives(call.list(0)?).map(Expr::matrix),
    ),
    function(
        ("hessian", "f, variables"),
        "The second derivatives.",
        ["hessian(x^2*y,[x,y])", "matrix([2*y,2*x],[2*x,0])"],
        |call| call.derivatives(&call.derivatives(std::slice::from_ref(call.scalar(0)?))?[0]).map(Expr::matrix),
    ),
];

/// No program can spell it.
fn eigenvalue_name() -> Expr {
    Expr::symbol("the eigenvalue")
}

impl Call<'_> {
    fn derivatives(&self, functions: &[Expr]) -> Outcome<Rows> {
        let (variables, algebra) = (self.unknowns(1)?, self.algebra());
        let row = |function: &Expr| variables.iter().map(|variable| algebra.derivative(function, variable)).collect();
        Ok(functions.iter().map(row).collect::<Result<_>>()?)
    }

    /// Each irreducible factor of the characteristic polynomial, with all its roots.
    fn spectrum(&self) -> Outcome<Vec<Roots>> {
        let (algebra, name) = (self.algebra(), eigenvalue_name());
        let rows = algebra.shifted_matrix(&self.square(0)?, &name)?;
        // Leading entries that split off are factors as they stand, which also gives Maxima's order.
        let splits =
            |&i: &usize| rows[i][i + 1..].iter().all(Expr::is_zero) || rows[i + 1..].iter().all(|row| row[i].is_zero());
        let count = (0..rows.len()).take_while(splits).count();
        let mut factors = Vec::from_iter((0..count).map(|i| rows[i][i].plain().clone()));
        if count < rows.len() {
            let rest = rows[count..].iter().map(|row| row[count..].to_vec()).collect();
            factors.push(algebra.determinant(&rest)?.plain().clone());
        }
        let mut found = self.solver().roots(&algebra.product(factors)?, &name, false)?.unwrap_or_default();
        if count == rows.len() {
            // Maxima's order: by descending variables, and then ascending.
            found.sort_by_cached_key(|roots| {
                let mut variables = Expr::list(roots.values.clone().unwrap_or_default()).variables();
                variables.sort_by(|a, b| b.cmp(a));
                (std::cmp::Reverse(variables), roots.values.clone())
            });
        }
        match found.iter().find(|found| found.values.is_none()) {
            Some(found) => {
                let shown = brief(&algebra.substitute(&found.factor, &name, &Expr::symbol("x"))?);
                self.fail(format!("hensel has no radicals for some eigenvalues, the roots in x of {shown}"))
            }
            None => Ok(found),
        }
    }

    /// A list, or a matrix of one row or column.
    fn vector(&self, index: usize) -> Outcome<Vec<Expr>> {
        let is_thin = |rows: &Rows| rows.len() == 1 || rows.iter().all(|row| row.len() == 1);
        self.argument(index, "a list, a row or a column", |arg| Some(arg.as_rows().filter(is_thin)?.concat()))
    }
}

fn values_and_multiplicities(spectrum: &[Roots]) -> Expr {
    let pairs = spectrum
        .iter()
        .flat_map(|roots| roots.values.iter().flatten().map(|value| (value.clone(), Expr::number(roots.multiplicity))));
    let (values, multiplicities) = pairs.unzip();
    Expr::list(vec![Expr::list(values), Expr::list(multiplicities)])
}

fn eigenvalues(call: &mut Call) -> Outcome {
    Ok(values_and_multiplicities(&call.spectrum()?))
}

fn eigenvectors(call: &mut Call, are_units: bool) -> Outcome {
    let (spectrum, rows, name, mut bases) = (call.spectrum()?, call.square(0)?, eigenvalue_name(), Vec::new());
    let algebra = call.algebra();
    for Roots { factor, values, .. } in &spectrum {
        // Past square roots, the vectors are found once, for a root of the factor.
        let relations =
            [algebra.relations.unwrap_or_default(), &[Relation::new(name.clone(), factor.clone())]].concat();
        let is_deep = values.as_ref().is_some_and(|values| values.len() > 2);
        let over_root = Algebra { relations: Some(&relations), ..algebra };
        let shared = is_deep.then(|| over_root.echelon_kernel(&algebra.shifted_matrix(&rows, &name)?)).transpose()?;
        for value in values.iter().flatten() {
            let at_value = |vector: &Vec<Expr>| {
                vector.iter().map(|entry| algebra.tidy(algebra.substitute(entry, &name, value)?)).collect()
            };
            let basis: Rows = match &shared {
                Some(basis) => basis.iter().map(at_value).collect::<Result<_>>()?,
                None => Algebra { relations: Some(algebra.relations.unwrap_or_default()), ..algebra }
                    .echelon_kernel(&algebra.shifted_matrix(&rows, value)?)?,
            };
            let finish = |vector: Vec<Expr>| {
                if are_units {
                    scaled_to_unit(&algebra, &vector, Expr::list(vector.clone()))
                } else {
                    Ok(Expr::list(vector))
                }
            };
            bases.push(Expr::list(basis.into_iter().map(finish).collect::<Result<_>>()?));
        }
    }
    Ok(Expr::list(vec![values_and_multiplicities(&spectrum), Expr::list(bases)]))
}

fn conjugate_product(algebra: &Algebra, x: &[Expr], y: &[Expr]) -> Result<Expr> {
    let term = |(x, y): (&Expr, &Expr)| algebra.build(Op::Product, vec![algebra.conjugate(x)?, y.clone()]);
    algebra.build(Op::Sum, x.iter().zip(y).map(term).collect::<Result<_>>()?)
}

fn inner_product(call: &mut Call) -> Outcome {
    let (x, y) = (call.vector(0)?, call.vector(1)?);
    if x.len() != y.len() {
        return call.wrong(1, "as long as argument 1");
    }
    Ok(call.algebra().tidy(conjugate_product(&call.algebra(), &x, &y)?)?)
}

fn length(algebra: &Algebra, entries: &[Expr]) -> Result<Expr> {
    algebra.square_root(algebra.tidy(conjugate_product(algebra, entries, entries)?)?)
}

fn scaled_to_unit(algebra: &Algebra, entries: &[Expr], vector: Expr) -> Result<Expr> {
    algebra.build(Op::Product, vec![vector, algebra.power(length(algebra, entries)?, Expr::number(-1))?])
}

fn unit_vector(call: &mut Call) -> Outcome {
    Ok(scaled_to_unit(&call.algebra(), &call.vector(0)?, call.args[0].clone())?)
}

fn orthogonalize(call: &mut Call) -> Outcome {
    let given = call.argument(0, "a matrix, or a list of lists of one length", |arg| {
        let items = arg.arguments_of("matrix").or(arg.operands_of(Op::List))?;
        let are_functions = call.args.len() > 1 && !items.iter().any(Expr::is_container);
        (are_functions || Expr::call("matrix", items.iter().cloned()).as_rows().is_some()).then(|| items.to_vec())
    })?;
    let mut done: Vec<(Expr, Expr)> = Vec::new();
    for vector in given {
        let mut terms = vec![vector.clone()];
        for (earlier, square) in done.iter().filter(|(_, square)| !square.is_zero()) {
            let along = call.product_of(earlier, &vector)?;
            let algebra = call.algebra();
            terms.push(algebra.build(
                Op::Product,
                vec![algebra.quotient(algebra.negate(along)?, square.clone())?, earlier.clone()],
            )?);
        }
        let rest = call.algebra().ratsimp(&call.algebra().build(Op::Sum, terms)?)?;
        done.push((rest.clone(), call.product_of(&rest, &rest)?));
    }
    Ok(Expr::list(done.into_iter().map(|(vector, _)| vector).collect()))
}

impl Call<'_> {
    /// By the function in the second argument, or else the usual one; in lowest terms.
    fn product_of(&mut self, x: &Expr, y: &Expr) -> Outcome {
        let value = match self.args.get(1) {
            Some(product) => self.interpreter.apply(product, vec![x.clone(), y.clone()])?,
            None => conjugate_product(&self.algebra(), &x.parts(), &y.parts())?,
        };
        Ok(self.algebra().rat(&value)?.plain().clone())
    }
}

fn norm(call: &mut Call) -> Outcome {
    let (rows, algebra) = (call.matrix(0)?, call.algebra());
    let lines = match &call.args[1] {
        kind if *kind == Expr::symbol("frobenius") => return Ok(length(&algebra, &rows.concat())?),
        kind if *kind == Expr::symbol("inf") => rows,
        kind if kind.is_one() => transposed(&rows),
        _ => return call.wrong(1, "1, inf or frobenius"),
    };
    let total =
        |line: &Vec<Expr>| algebra.sum(line.iter().map(|entry| algebra.magnitude(entry)).collect::<Result<_>>()?);
    let totals = lines.iter().map(total).collect::<Result<Vec<_>>>()?;
    if totals.is_empty() { Ok(Expr::ZERO) } else { call.interpreter.apply(&Expr::symbol("max"), totals) }
}
