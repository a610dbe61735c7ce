//! Matrices.

use super::{Builtin, Call, function};
use crate::control::{Error, Result};
use crate::eliminate::{determinant, invert_numbers};
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Ring, Rows, transposed};
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("matrix", "rows..."),
        "A matrix from lists of equal length. `.` multiplies matrices; `*` acts on the entries.",
        ["matrix([1,2]).matrix([x],[y])", "2*y+x"],
        |call| {
            let rows = (0..call.args.len()).map(|i| Ok(call.list(i)?.to_vec())).collect::<Outcome<Rows>>()?;
            rows.iter()
                .position(|row| row.len() != rows[0].len())
                .map_or_else(|| Ok(Expr::matrix(rows.clone())), |odd| call.wrong(odd, "as long as the first row"))
        },
    ),
    function(
        ("genmatrix", "entries, last_row, last_column?, first_row?, first_column?"),
        "A matrix from a subscripted name or a `lambda`.",
        ["h[i,j]:=i+j$ genmatrix(h,2,2)", "matrix([2,3],[3,4])"],
        generate,
    ),
    function(("ident", "n"), "The identity matrix.", ["ident(2)", "matrix([1,0],[0,1])"], |call| {
        let size = call.count(0)?;
        call.algebra().control.reserve::<Expr>(size.saturating_mul(size))?;
        Ok(Expr::matrix((0..size).map(|i| (0..size).map(|j| Expr::number(u32::from(i == j))).collect()).collect()))
    }),
    function(
        ("transpose", "m"),
        "The transpose; a list counts as a row.",
        ["transpose([1,2])", "matrix([1],[2])"],
        |call| Ok(Expr::matrix(transposed(&call.argument(0, "a matrix or a list", Expr::as_rows)?))),
    ),
    function(
        ("determinant", "m"),
        "The determinant, expanded. `modulus` applies if an entry is in rational form.",
        ["determinant(matrix([a,b],[c,d]))", "a*d-b*c"],
        |call| Ok(determinant_of(&call.square()?, &call.algebra())?),
    ),
    function(
        ("charpoly", "m, x"),
        "The determinant of `m-x*ident(n)`.",
        ["charpoly(matrix([2,1],[1,2]),x)", "x^2-4*x+3"],
        |call| {
            let (mut rows, algebra) = (call.square()?, call.algebra());
            for (i, row) in rows.iter_mut().enumerate() {
                row[i] =
                    algebra.build(Op::Sum, vec![row[i].clone(), algebra.negate(call.scalar(1)?.plain().clone())?])?;
            }
            Ok(determinant_of(&rows, &algebra)?)
        },
    ),
    function(
        ("invert", "m"),
        "The inverse: by elimination for numbers, and otherwise cofactors over the determinant.",
        ["invert(matrix([1,x],[0,1]))", "matrix([1,-x],[0,1])"],
        invert,
    ),
];

impl Call<'_> {
    fn square(&self) -> Outcome<Rows> {
        self.argument(0, "a square matrix", |arg| {
            arg.arguments_of("matrix").and(arg.as_rows()).filter(|rows| rows.iter().all(|row| row.len() == rows.len()))
        })
    }
}

fn generate(call: &mut Call) -> Outcome {
    let index = |i: usize, default: usize| if i < call.args.len() { call.count(i) } else { Ok(default) };
    let (last_row, first_row) = (call.count(1)?, index(3, 1)?);
    let (rows, columns) = (first_row..=last_row, index(4, first_row)?..=index(2, last_row)?);
    call.algebra().control.reserve::<Expr>(
        rows.size_hint().0.saturating_add(1).saturating_mul(columns.size_hint().0.saturating_add(1)),
    )?;
    let (source, interpreter) = (&call.args[0], &mut *call.interpreter);
    let mut entry = |i: usize, j: usize| {
        let subscripts = vec![Expr::number(i), Expr::number(j)];
        if source.arguments_of("lambda").is_some() {
            interpreter.apply(source, subscripts)
        } else {
            interpreter.element(source.clone(), subscripts)
        }
    };
    rows.map(|i| columns.clone().map(|j| entry(i, j)).collect()).collect::<Outcome<_>>().map(Expr::matrix)
}

/// To ordinary expressions, `modulus` does not apply.
fn is_modular(rows: &Rows, algebra: &Algebra) -> bool {
    algebra.domain.prime().is_some() && rows.iter().flatten().any(Expr::is_rational_form)
}

fn determinant_of(rows: &Rows, algebra: &Algebra) -> Result<Expr> {
    if rows.is_empty() {
        return Ok(Expr::ONE);
    }
    let is_modular = is_modular(rows, algebra);
    let ring = Ring::new(
        &if is_modular { *algebra } else { algebra.over_integers() },
        &Vec::from_iter(rows.iter().flatten()),
    )?;
    let entries =
        rows.iter().map(|row| row.iter().map(|entry| ring.fraction(entry)).collect()).collect::<Result<Vec<_>>>()?;
    let value = determinant(&entries, &ring.fractions)?;
    if is_modular {
        ring.rational(&value)
    } else if value.denominator.is_constant() {
        ring.expanded_over(&value.numerator, value.denominator.leading())
    } else {
        ring.quotient(&value)
    }
}

fn invert(call: &mut Call) -> Outcome {
    let (rows, algebra) = (call.square()?, call.algebra());
    let (is_modular, numbers) =
        (is_modular(&rows, &algebra), |row: &Vec<Expr>| row.iter().map(|entry| entry.as_number().cloned()).collect());
    if let Some(numbers) = rows.iter().map(numbers).collect::<Option<_>>().filter(|_| !is_modular) {
        let inverse = invert_numbers(numbers, algebra.control)?;
        return Ok(Expr::matrix(inverse.into_iter().map(|row| row.into_iter().map(Expr::Number).collect()).collect()));
    }
    let whole = determinant_of(&rows, &algebra)?;
    if whole.is_zero() {
        return Err(Error::DivisionByZero.into());
    }
    let entry = |i: usize, j: usize| {
        let minor = rows[..j].iter().chain(&rows[j + 1..]).map(|row| [&row[..i], &row[i + 1..]].concat()).collect();
        let cofactor = algebra.product(vec![
            Expr::number(if (i + j).is_multiple_of(2) { 1 } else { -1 }),
            determinant_of(&minor, &algebra)?,
        ])?;
        let entry = algebra.quotient(cofactor, whole.plain().clone())?;
        if is_modular { algebra.rat(&entry) } else { Ok(entry) }
    };
    Ok(Expr::matrix((0..rows.len()).map(|i| (0..rows.len()).map(|j| entry(i, j)).collect()).collect::<Result<_>>()?))
}
