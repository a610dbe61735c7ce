//! Inner products, lengths and norms.

use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Rows, transposed};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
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
];

fn inner_product(call: &mut Call) -> Outcome {
    let (x, y) = (call.vector(0)?, call.vector(1)?);
    if x.len() != y.len() {
        return call.wrong(1, "as long as argument 1");
    }
    Ok(call.algebra().tidy(call.algebra().conjugate_product(&x, &y)?)?)
}

fn unit_vector(call: &mut Call) -> Outcome {
    Ok(call.algebra().scaled_to_unit(&call.vector(0)?, call.args[0].clone())?)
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
    /// A list, or a matrix of one row or column.
    fn vector(&self, index: usize) -> Outcome<Vec<Expr>> {
        let is_thin = |rows: &Rows| rows.len() == 1 || rows.iter().all(|row| row.len() == 1);
        self.argument(index, "a list, a row or a column", |arg| Some(arg.as_rows().filter(is_thin)?.concat()))
    }

    /// By the function in the second argument, or else the usual one; in lowest terms.
    fn product_of(&mut self, x: &Expr, y: &Expr) -> Outcome {
        let value = match self.args.get(1) {
            Some(product) => self.interpreter.apply(product, vec![x.clone(), y.clone()])?,
            None => self.algebra().conjugate_product(&x.parts(), &y.parts())?,
        };
        Ok(self.algebra().rat(&value)?.plain().clone())
    }
}

fn norm(call: &mut Call) -> Outcome {
    let (rows, algebra) = (call.matrix(0)?, call.algebra());
    let lines = match &call.args[1] {
        kind if *kind == Expr::symbol("frobenius") => return Ok(algebra.vector_length(&rows.concat())?),
        kind if *kind == Expr::symbol("inf") => rows,
        kind if kind.is_one() => transposed(&rows),
        _ => return call.wrong(1, "1, inf or frobenius"),
    };
    let total =
        |line: &Vec<Expr>| algebra.sum(line.iter().map(|entry| algebra.magnitude(entry)).collect::<Result<_>>()?);
    let totals = lines.iter().map(total).collect::<Result<Vec<_>>>()?;
    if totals.is_empty() { Ok(Expr::ZERO) } else { call.interpreter.apply(&Expr::symbol("max"), totals) }
}
