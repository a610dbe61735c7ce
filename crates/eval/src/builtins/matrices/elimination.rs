//! Determinants, inverses, ranks and triangular forms.

use hensel_algebra::eliminate::{Decomposition, Reduced, permanent, rank, triangularize};
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Feature, Ring, Rows, filled, transposed, width};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("determinant", "m"),
        "The determinant, expanded. `modulus` applies if an entry is in rational form.",
        ["determinant(matrix([a,b],[c,d]))", "a*d-b*c"],
        determinant,
    ),
    function(("newdet", "m"), "The determinant in rational form.", ["newdet(matrix([x,1],[1,x]))", "x^2-1"], |call| {
        let value = determinant(call)?;
        Ok(call.algebra().rat(&value)?)
    }),
    function(
        ("determinant_by_lu", "m, field?"),
        "The same as `determinant`.",
        ["determinant_by_lu(ident(2))", "1"],
        |call| determinant(call).and_then(|value| call.in_field(1, value)),
    ),
    function(
        ("charpoly", "m, x"),
        "The determinant of `m-x*ident(n)`.",
        ["charpoly(matrix([2,1],[1,2]),x)", "x^2-4*x+3"],
        |call| Ok(call.algebra().characteristic_polynomial(&call.square(0)?, call.scalar(1)?)?),
    ),
    function(
        ("ncharpoly", "m, x"),
        "The determinant of `x*ident(n)-m`.",
        ["ncharpoly(matrix([2]),x)", "x-2"],
        |call| {
            let rows = call.square(0)?;
            let value = call.algebra().characteristic_polynomial(&rows, call.scalar(1)?)?;
            Ok(if rows.len() % 2 == 1 { call.algebra().build(Op::Negate, vec![value])? } else { value })
        },
    ),
    function(
        ("permanent", "m"),
        "Like the determinant, but with no signs.",
        ["permanent(matrix([a,b],[c,d]))", "a*d+b*c"],
        |call| {
            let (ring, rows) = Ring::of_full_matrix(&call.algebra(), &call.square(0)?)?;
            Ok(ring.quotient(&permanent(&rows, ring.variables.len(), &ring.fractions)?)?)
        },
    ),
    function(("mat_trace", "m"), "The sum of the diagonal.", ["mat_trace(matrix([a,b],[c,d]))", "d+a"], trace),
    function(("mattrace", "m"), "The same as `mat_trace`.", ["mattrace(ident(3))", "3"], trace).also(&["tracematrix"]),
    function(
        ("invert", "m"),
        "The inverse, with entries in lowest terms.",
        ["invert(matrix([1,x],[0,1]))", "matrix([1,-x],[0,1])"],
        invert,
    ),
    function(
        ("invert_by_lu", "m, field?"),
        "The same as `invert`.",
        ["invert_by_lu(matrix([2]))", "matrix([1/2])"],
        |call| invert(call).and_then(|value| call.in_field(1, value)),
    )
    .also(&["invert_by_adjoint", "invert_by_gausselim"]),
    function(
        ("adjoint", "m"),
        "The transposed cofactors.",
        ["adjoint(matrix([a,b],[c,d]))", "matrix([d,-b],[-c,a])"],
        |call| Ok(Expr::matrix(call.algebra().adjoint(&call.square(0)?)?)),
    ),
    function(
        ("moore_penrose_pseudoinverse", "m"),
        "The pseudoinverse. Variables count as real.",
        ["moore_penrose_pseudoinverse(matrix([1,2]))", "matrix([1/5],[2/5])"],
        |call| Ok(Expr::matrix(call.algebra().pseudoinverse(&call.matrix(0)?)?)),
    ),
    function(
        ("rank", "m"),
        "The rank, for all but special values of the variables.",
        ["rank(matrix([1,x],[x,x^2]))", "1"],
        |call| call.rank().map(Expr::number),
    )
    .also(&["linalg_rank"]),
    function(("nullity", "m"), "The number of columns less the rank.", ["nullity(matrix([1,2,3]))", "2"], |call| {
        Ok(Expr::number(width(&call.matrix(0)?) - call.rank()?))
    }),
    function(
        ("nullspace", "m"),
        "A basis of the kernel, as columns without denominators.",
        ["nullspace(matrix([2,3]))", "span(matrix([-3],[2]))"],
        |call| Ok(span(call.algebra().kernel(&call.matrix(0)?)?)),
    ),
    function(
        ("columnspace", "m"),
        "The first columns that are independent.",
        ["columnspace(matrix([1,2],[3,6]))", "span(matrix([1],[3]))"],
        |call| call.independent_columns().map(span),
    ),
    function(
        ("orthogonal_complement", "columns..."),
        "A basis of the columns whose products with all these are zero.",
        ["orthogonal_complement(matrix([1],[2]))", "span(matrix([-2],[1]))"],
        |call| {
            let rows = if call.args.is_empty() { Rows::new() } else { call.joined(|rows| transposed(&rows), "high")? };
            Ok(span(call.algebra().kernel(&rows)?))
        },
    ),
    function(
        ("span", "columns..."),
        "Stands for the space that the columns span.",
        ["length(span(matrix([1],[0])))", "1"],
        |call| Ok(Expr::call("span", call.args.clone())),
    ),
    function(
        ("triangularize", "m"),
        "An echelon form without denominators.",
        ["triangularize(matrix([a,b],[c,d]))", "matrix([a,b],[0,a*d-b*c])"],
        |call| call.triangular(false),
    ),
    function(
        ("echelon", "m"),
        "An echelon form in which each row starts with 1.",
        ["echelon(matrix([2,4],[1,3]))", "matrix([1,3],[0,1])"],
        |call| call.triangular(true),
    ),
    function(
        ("lu_factor", "m, field?"),
        "`L` and `U` in one matrix, the order of its rows, and the name of the field. The work is exact; \
        `floatfield`, `bigfloatfield` and `complexfield` round its result.",
        ["lu_factor(matrix([2,1],[4,5]))", "[matrix([2,1],[2,3]),[1,2],generalring]"],
        |call| {
            let (ring, rows) = Ring::of_full_matrix(&call.algebra(), &call.square(0)?)?;
            let Decomposition { rows, order } = Decomposition::new(rows, &ring.fractions)?;
            ring.confirm_pivots(order.iter().enumerate().map(|(place, &row)| &rows[row][place..=place]))?;
            let order = Expr::list(order.iter().map(|row| Expr::number(row + 1)).collect());
            let field = call.args.get(1).cloned().unwrap_or_else(|| Expr::symbol("generalring"));
            Ok(Expr::list(vec![call.in_field(1, Expr::matrix(ring.quotients(&rows)?))?, order, field]))
        },
    ),
    function(
        ("get_lu_factors", "factors"),
        "From a result of `lu_factor`, the matrices `[P,L,U]` whose product is `m`.",
        ["get_lu_factors(lu_factor(matrix([2])))", "[matrix([1]),matrix([1]),matrix([2])]"],
        |call| Ok(Expr::list(call.lu_factors()?.map(Expr::matrix).into())),
    ),
    function(
        ("lu_backsub", "factors, b"),
        "From a result of `lu_factor`, the `x` in `m.x = b`.",
        ["lu_backsub(lu_factor(matrix([2])),matrix([3]))", "matrix([3/2])"],
        |call| {
            let ([order, lower, upper], algebra) = (call.lu_factors()?, call.algebra());
            let sides = algebra.matrix_product(&transposed(&order), &call.sides(upper.len())?)?;
            Ok(Expr::matrix(algebra.solve_matrix(&upper, &algebra.solve_matrix(&lower, &sides)?)?))
        },
    ),
    function(
        ("linsolve_by_lu", "m, b, field?"),
        "The `x` in `m.x = b`, and `false` for an estimate of the error.",
        ["linsolve_by_lu(matrix([2]),[3])", "[matrix([3/2]),false]"],
        |call| {
            let rows = call.square(0)?;
            let solution = Expr::matrix(call.algebra().solve_matrix(&rows, &call.sides(rows.len())?)?);
            Ok(Expr::list(vec![call.in_field(2, solution)?, Expr::truth(false)]))
        },
    ),
    function(
        ("cholesky", "m, field?"),
        "The lower triangular `L` for which `L.ctranspose(L)` is the positive definite `m`.",
        ["cholesky(matrix([4,2],[2,3]))", "matrix([2,0],[1,sqrt(2)])"],
        |call| match call.algebra().cholesky(&call.square(0)?)? {
            Ok(lower) => call.in_field(1, Expr::matrix(lower)),
            Err(expected) => call.wrong(0, expected),
        },
    ),
];

fn span(vectors: Rows) -> Expr {
    Expr::call("span", vectors.into_iter().map(|vector| Expr::matrix(transposed(&vec![vector]))))
}

fn determinant(call: &mut Call) -> Outcome {
    if call.algebra().is_made_of(&call.args[0], &[Feature::Constant, Feature::Scalar]) {
        return Ok(call.args[0].clone());
    }
    call.interpreter.refuse_own_arithmetic(call.name)?;
    let rows = call.square(0)?;
    let lengths =
        Vec::from_iter(rows.iter().flatten().filter_map(|entry| entry.operands_of(Op::List)).map(<[Expr]>::len));
    let Some(&length) = lengths.first().filter(|first| lengths.iter().all(|other| other == *first)) else {
        return Ok(call.algebra().determinant(&rows)?);
    };
    // Arithmetic on lists goes item by item.
    let item = |entry: &Expr, place: usize| entry.operands_of(Op::List).map_or(entry, |items| &items[place]).clone();
    let at = |place| {
        call.algebra()
            .determinant(&rows.iter().map(|row| row.iter().map(|entry| item(entry, place)).collect()).collect())
    };
    Ok(Expr::list((0..length).map(at).collect::<Result<_, _>>()?))
}

fn invert(call: &mut Call) -> Outcome {
    call.interpreter.refuse_own_arithmetic(call.name)?;
    let (rows, algebra) = (call.square(0)?, call.algebra());
    let outside = algebra.context.is_on("detout").then(|| algebra.determinant(&rows)).transpose()?;
    outside.iter().try_for_each(|_| Ring::of_ranked_matrix(&algebra, &rows).map(drop))?;
    match outside.filter(|determinant| !determinant.is_zero()) {
        Some(determinant) => Ok(algebra.quotient_as_written(Expr::matrix(algebra.adjoint(&rows)?), determinant)?),
        None => Ok(Expr::matrix(algebra.inverse(&rows)?)),
    }
}

fn trace(call: &mut Call) -> Outcome {
    let mut terms = Vec::new();
    for (i, mut row) in call.square(0)?.into_iter().enumerate() {
        call.args[0] = row.swap_remove(i);
        terms.push(if call.args[0].as_block().is_some() { trace(call)? } else { call.args[0].clone() });
    }
    Ok(call.algebra().build(Op::Sum, terms)?)
}

impl Call<'_> {
    /// An exact result, in the arithmetic that an argument names.
    fn in_field(&self, index: usize, exact: Expr) -> Outcome {
        match self.args.get(index).map(|field| field.as_symbol().map(|name| &**name)) {
            None | Some(Some("generalring" | "rationalfield" | "crering")) => Ok(exact),
            Some(Some("floatfield" | "complexfield")) => Ok(self.algebra().in_floats(&exact, true)?),
            Some(Some("bigfloatfield")) => Ok(self.algebra().in_format(&exact, Some(self.algebra().big_format()))?),
            _ => self.wrong(index, "generalring, rationalfield, crering, floatfield, bigfloatfield or complexfield"),
        }
    }

    fn rank(&self) -> Outcome<usize> {
        let (ring, matrix) = Ring::of_ranked_matrix(&self.algebra(), &self.matrix(0)?)?;
        Ok(rank(matrix, &ring.fractions)?)
    }

    fn independent_columns(&self) -> Outcome<Rows> {
        let rows = self.matrix(0)?;
        let ((ring, matrix), columns) = (Ring::of_ranked_matrix(&self.algebra(), &rows)?, transposed(&rows));
        Ok(Reduced::of(matrix, &ring.fractions)?.pivots.into_iter().map(|pivot| columns[pivot].clone()).collect())
    }

    fn triangular(&self, starts_with_one: bool) -> Outcome {
        let (ring, rows) = Ring::of_full_matrix(&self.algebra(), &self.matrix(0)?)?;
        let mut rows =
            if rows.first().is_none_or(Vec::is_empty) { rows } else { triangularize(rows, &ring.fractions)? };
        ring.confirm_pivots(rows.iter().map(Vec::as_slice))?;
        for row in rows.iter_mut().filter(|_| starts_with_one) {
            let Some(lead) = row.iter().find(|entry| !entry.is_zero()).cloned() else { continue };
            *row = row.iter().map(|entry| ring.fractions.div(entry.clone(), lead.clone())).collect::<Result<_>>()?;
        }
        Ok(Expr::matrix(ring.quotients(&rows)?))
    }

    /// The second argument, as right sides.
    fn sides(&self, height: usize) -> Outcome<Rows> {
        self.argument(1, &format!("a matrix of {height} rows, or a list of that length"), |arg| {
            let rows = arg.as_rows()?;
            Some(if arg.op() == Some(Op::List) { transposed(&rows) } else { rows }).filter(|rows| rows.len() == height)
        })
    }

    fn lu_factors(&self) -> Outcome<[Rows; 3]> {
        let (rows, order) = self.argument(0, "a result of lu_factor", |arg| {
            let [packed, order, ..] = arg.operands_of(Op::List)? else { return None };
            let rows = packed.as_rows().filter(|rows| width(rows) == rows.len())?;
            let place = |place: &Expr| place.as_integer()?.to_usize()?.checked_sub(1).filter(|&row| row < rows.len());
            let order = order.operands_of(Op::List)?.iter().map(place).collect::<Option<Vec<_>>>()?;
            (order.len() == rows.len()).then_some((rows, order))
        })?;
        let (size, unit) = (rows.len(), |is_one: bool| Expr::number(u32::from(is_one)));
        Ok([
            filled(size, size, |i, j| unit(order[j] == i)),
            filled(size, size, |i, j| if j < i { rows[order[i]][j].clone() } else { unit(i == j) }),
            filled(size, size, |i, j| if j < i { Expr::ZERO } else { rows[order[i]][j].clone() }),
        ])
    }
}
