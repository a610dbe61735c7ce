//! Building matrices, and cutting them.

use std::collections::BTreeSet;

use hensel_arith::Rational;
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Feature, Rows, filled, identity, transposed, width};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("matrix", "rows..."),
        "A matrix from lists of equal length. `.` multiplies matrices and `^^` raises them; `*` acts on the entries.",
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
        Ok(Expr::matrix(identity(call.count(0)?)))
    }),
    function(
        ("identfor", "m"),
        "The identity matrix of the size of `m`.",
        ["identfor(matrix([x]))", "matrix([1])"],
        |call| call.square(0).map(|rows| unit_like(&rows, true)),
    ),
    function(("zeromatrix", "rows, columns"), "A matrix of zeros.", ["zeromatrix(1,2)", "matrix([0,0])"], |call| {
        Ok(Expr::matrix(filled(call.count(0)?, call.count(1)?, |_, _| Expr::ZERO)))
    }),
    function(
        ("zerofor", "m"),
        "The matrix of zeros of the size of `m`.",
        ["zerofor(matrix([x,y]))", "matrix([0,0])"],
        |call| call.matrix(0).map(|rows| unit_like(&rows, false)),
    ),
    function(("diagmatrix", "n, x"), "`x` times the identity.", ["diagmatrix(2,x)", "matrix([x,0],[0,x])"], |call| {
        let size = call.count(0)?;
        Ok(Expr::matrix(filled(size, size, |i, j| if i == j { call.args[1].clone() } else { Expr::ZERO })))
    }),
    function(
        ("diag_matrix", "entries..."),
        "With these on the diagonal. Matrices get blocks of zeros beside them.",
        ["diag_matrix(a,b)", "matrix([a,0],[0,b])"],
        |call| {
            let blocks = Vec::from_iter(call.args.iter().map(Expr::as_block));
            let entry = |i: usize, j: usize| match (&blocks[i], &blocks[j]) {
                _ if i == j => call.args[i].clone(),
                (Some(left), Some(above)) => Expr::matrix(filled(left.len(), width(above), |_, _| Expr::ZERO)),
                _ => Expr::ZERO,
            };
            Ok(Expr::matrix(filled(blocks.len(), blocks.len(), entry)))
        },
    ),
    function(
        ("ematrix", "rows, columns, x, i, j"),
        "Zeros, but for `x` in row `i` and column `j`.",
        ["ematrix(1,2,x,1,2)", "matrix([0,x])"],
        |call| {
            let mut rows = filled(call.count(0)?, call.count(1)?, |_, _| Expr::ZERO);
            let (i, j) = (call.place(3, rows.len())?, call.place(4, width(&rows))?);
            rows[i][j] = call.args[2].clone();
            Ok(Expr::matrix(rows))
        },
    ),
    function(("columnvector", "list"), "The items as a column.", ["columnvector([a,b])", "matrix([a],[b])"], column),
    function(("covect", "list"), "The same as `columnvector`.", ["covect([a])", "matrix([a])"], column),
    function(
        ("hilbert_matrix", "n"),
        "With the entries `1/(i+j-1)`.",
        ["hilbert_matrix(2)", "matrix([1,1/2],[1/2,1/3])"],
        |call| {
            let size = call.count(0)?;
            Ok(Expr::matrix(filled(size, size, |i, j| Expr::Number(Rational::new(1.into(), (i + j + 1).into())))))
        },
    ),
    function(
        ("vandermonde_matrix", "list"),
        "A row of powers for each item.",
        ["vandermonde_matrix([a,b])", "matrix([1,a],[1,b])"],
        |call| {
            let (items, algebra) = (call.list(0)?, call.algebra());
            let power = |item: &Expr, j: usize| {
                if j == 0 { Ok(Expr::ONE) } else { algebra.build(Op::Power, vec![item.clone(), Expr::number(j)]) }
            };
            Ok(Expr::matrix(
                items.iter().map(|item| (0..items.len()).map(|j| power(item, j)).collect()).collect::<Result<_>>()?,
            ))
        },
    ),
    function(
        ("toeplitz", "column, row?"),
        "Constant along each diagonal. The first row is the conjugate of the first column, unless it is given.",
        ["toeplitz([1,2],[1,3])", "matrix([1,3],[2,1])"],
        |call| {
            let column = call.list(0)?;
            let row = match call.args.len() {
                1 => column.iter().map(|cell| call.algebra().conjugate(cell)).collect::<Result<_>>()?,
                _ => call.list(1)?.to_vec(),
            };
            Ok(Expr::matrix(filled(column.len(), row.len(), |i, j| {
                if i >= j { &column[i - j] } else { &row[j - i] }.clone()
            })))
        },
    ),
    function(
        ("cauchy_matrix", "xs, ys?"),
        "With the entries `1/(x[i]+y[j])`.",
        ["cauchy_matrix([a],[1,b])", "matrix([1/(a+1),1/(b+a)])"],
        |call| {
            let (algebra, xs, ys) = (call.algebra(), call.list(0)?, call.list(call.args.len() - 1)?);
            algebra.control.reserve::<[Expr; 8]>(xs.len().saturating_mul(ys.len()))?;
            let entry = |x: &Expr, y: &Expr| {
                algebra.build(Op::Reciprocal, vec![algebra.build(Op::Sum, vec![x.clone(), y.clone()])?])
            };
            Ok(Expr::matrix(xs.iter().map(|x| ys.iter().map(|y| entry(x, y)).collect()).collect::<Result<_>>()?))
        },
    ),
    function(
        ("hankel", "column, row?"),
        "Constant along each antidiagonal. The last row is zero after its first entry, unless it is given.",
        ["hankel([1,2])", "matrix([1,2],[2,0])"],
        |call| {
            let (column, row) = (call.list(0)?, call.list(call.args.len() - 1)?);
            let all = [column, if call.args.len() > 1 { row.get(1..).unwrap_or_default() } else { &[] }].concat();
            Ok(Expr::matrix(filled(column.len(), row.len(), |i, j| all.get(i + j).cloned().unwrap_or(Expr::ZERO))))
        },
    ),
    function(
        ("kronecker_product", "a, b"),
        "Each entry of `a` times all of `b`.",
        ["kronecker_product(matrix([1,x]),matrix([2,3]))", "matrix([2,3,2*x,3*x])"],
        |call| {
            let (left, right, algebra) = (call.matrix(0)?, call.matrix(1)?, call.algebra());
            let row = |(a, b): (&Vec<Expr>, &Vec<Expr>)| {
                itertools::iproduct!(a, b)
                    .map(|(x, y)| algebra.build(Op::Product, vec![x.clone(), y.clone()]))
                    .collect()
            };
            Ok(Expr::matrix(itertools::iproduct!(&left, &right).map(row).collect::<Result<_>>()?))
        },
    ),
    function(
        ("transpose", "m"),
        "The transpose; a list counts as a row. That of a name stays, and goes through sums and products.",
        ["transpose([1,2])", "matrix([1],[2])"],
        |call| transpose(call, &call.args[0].clone()),
    )
    .standing(),
    function(
        ("ctranspose", "m"),
        "The conjugate of the transpose.",
        ["ctranspose(matrix([1,%i]))", "matrix([1],[-%i])"],
        |call| {
            call.args[0] = transposed_with_blocks(&call.matrix(0)?);
            call.each(|entry| call.algebra().conjugate(entry))
        },
    ),
    function(
        ("addrow", "m, more..."),
        "With lists or matrices joined on below.",
        ["addrow(matrix([1]),[2])", "matrix([1],[2])"],
        |call| call.with_more_rows(),
    ),
    function(
        ("addcol", "m, more..."),
        "With lists or matrices joined on at the right.",
        ["addcol(matrix([1]),[2])", "matrix([1,2])"],
        |call| Ok(Expr::matrix(transposed(&call.joined(|rows| transposed(&rows), "high")?))),
    ),
    function(
        ("mat_unblocker", "m"),
        "A matrix of matrices as one.",
        ["mat_unblocker(matrix([ident(1),matrix([x])]))", "matrix([1,x])"],
        unblock,
    ),
    function(
        ("mat_fullunblocker", "m"),
        "Likewise, at every depth.",
        ["mat_fullunblocker(matrix([matrix([ident(1)])]))", "matrix([1])"],
        |call| {
            while call.matrix(0)?.iter().flatten().any(|entry| entry.as_block().is_some()) {
                call.args[0] = unblock(call)?;
            }
            Ok(call.args[0].clone())
        },
    ),
    function(
        ("blockmatrixp", "expr"),
        "Whether it is a matrix of matrices.",
        ["blockmatrixp(matrix([ident(2)]))", "true"],
        |call| {
            let entries = call.args[0].as_block().unwrap_or_default().concat();
            Ok(Expr::truth(!entries.is_empty() && entries.iter().all(|entry| entry.is_call_of("matrix"))))
        },
    ),
    function(("row", "m, i"), "One row, as a matrix.", ["row(ident(2),2)", "matrix([0,1])"], |call| {
        let mut rows = call.matrix(0)?;
        Ok(Expr::matrix(vec![rows.swap_remove(call.place(1, rows.len())?)]))
    }),
    function(("col", "m, j"), "One column, as a matrix.", ["col(ident(2),2)", "matrix([0],[1])"], |call| {
        let rows = call.matrix(0)?;
        let place = call.place(1, width(&rows))?;
        Ok(Expr::matrix(filled(rows.len(), 1, |i, _| rows[i][place].clone())))
    }),
    function(
        ("minor", "m, i, j"),
        "Without row `i` and column `j`.",
        ["minor(matrix([a,b],[c,d]),1,2)", "matrix([c])"],
        |call| call.without(0, 1..2, 2..3),
    ),
    function(
        ("submatrix", "rows?, m, columns..."),
        "Without the rows whose numbers come before `m`, and the columns after it.",
        ["submatrix(ident(2),1)", "matrix([0],[1])"],
        |call| {
            let place = call.args.iter().position(|arg| arg.is_call_of("matrix")).unwrap_or(0);
            call.without(place, 0..place, place + 1..call.args.len())
        },
    ),
    function(
        ("rowswap", "m, i, j"),
        "With two rows exchanged.",
        ["rowswap(matrix([a],[b]),1,2)", "matrix([b],[a])"],
        |call| call.on_rows(call.matrix(0)?).map(Expr::matrix),
    ),
    function(
        ("columnswap", "m, i, j"),
        "With two columns exchanged.",
        ["columnswap(matrix([a,b]),1,2)", "matrix([b,a])"],
        on_columns,
    ),
    function(
        ("rowop", "m, i, j, t"),
        "With `t` times row `j` taken from row `i`.",
        ["rowop(matrix([a],[b]),1,2,3)", "matrix([a-3*b],[b])"],
        |call| call.on_rows(call.matrix(0)?).map(Expr::matrix),
    ),
    function(
        ("columnop", "m, i, j, t"),
        "Like `rowop`, for columns.",
        ["columnop(matrix([a,b]),1,2,3)", "matrix([a-3*b,b])"],
        on_columns,
    ),
    function(
        ("setelmx", "x, i, j, m"),
        "Like `m[i,j]:x`, but gives the matrix.",
        ["m:ident(1)$ setelmx(5,1,1,m)$ m", "matrix([5])"],
        |call| {
            let target = call.args[3].clone();
            call.args = call.interpreter.evaluate_all(&call.args)?;
            let mut rows = call.matrix(3)?;
            let (i, j) = (call.place(1, rows.len())?, call.place(2, width(&rows))?);
            rows[i][j] = call.args[0].clone();
            let changed = Expr::matrix(rows);
            if target.as_symbol().is_some() || target.op() == Some(Op::Index) {
                call.interpreter.assign(&target, changed.clone())?;
            }
            Ok(changed)
        },
    )
    .quoting(),
    function(
        ("copymatrix", "m"),
        "The matrix itself, since an assignment copies it anyway.",
        ["copymatrix(ident(1))", "matrix([1])"],
        |call| call.matrix(0).map(Expr::matrix),
    ),
    function(
        ("matrixmap", "f, m"),
        "Applies a function to each entry.",
        ["matrixmap(f,matrix([a,b]))", "matrix([f(a),f(b)])"],
        |call| {
            if call.args[1].op() == Some(Op::List) {
                return call.interpreter.call_builtin("map", call.args.clone());
            }
            let (rows, mapped) = (call.matrix(1)?, &call.args[0]);
            let mut apply = |entry: Expr| call.interpreter.apply(mapped, vec![entry]);
            rows.into_iter()
                .map(|row| row.into_iter().map(&mut apply).collect())
                .collect::<Outcome<_>>()
                .map(Expr::matrix)
        },
    ),
    function(("matrixp", "expr"), "Whether it is a matrix.", ["matrixp([1])", "false"], |call| {
        Ok(Expr::truth(call.args[0].is_call_of("matrix")))
    }),
    function(
        ("zeromatrixp", "m"),
        "Whether all entries simplify to zero.",
        ["zeromatrixp(matrix([(x+1)*x-x^2-x]))", "true"],
        |call| {
            let is_zero = |all: bool, entry: &Expr| Ok(all && call.algebra().rat(entry)?.is_zero());
            Ok(Expr::truth(call.matrix(0)?.iter().flatten().try_fold::<_, _, Result<_>>(true, is_zero)?))
        },
    ),
    function(
        ("matrix_size", "m"),
        "The numbers of rows and columns.",
        ["matrix_size(matrix([a,b]))", "[1,2]"],
        |call| call.matrix(0).map(|rows| Expr::list([rows.len(), width(&rows)].map(Expr::number).into())),
    ),
    function(
        ("list_matrix_entries", "m"),
        "The entries, row by row.",
        ["list_matrix_entries(ident(2))", "[1,0,0,1]"],
        |call| Ok(Expr::list(call.matrix(0)?.concat())),
    ),
];

impl Call<'_> {
    /// A matrix without the rows and the columns that some arguments name.
    fn without(&self, index: usize, rows: std::ops::Range<usize>, columns: std::ops::Range<usize>) -> Outcome {
        let all = self.matrix(index)?;
        let kept = |named: std::ops::Range<usize>, count: usize| -> Outcome<Vec<usize>> {
            let named = named.map(|index| self.place(index, count)).collect::<Outcome<BTreeSet<_>>>()?;
            Ok((0..count).filter(|column| !named.contains(column)).collect())
        };
        let (rows, columns) = (kept(rows, all.len())?, kept(columns, width(&all))?);
        Ok(Expr::matrix(filled(rows.len(), columns.len(), |i, j| all[rows[i]][columns[j]].clone())))
    }

    /// Exchanges two rows or, given a multiple, takes that of the second from the first.
    fn on_rows(&self, mut rows: Rows) -> Outcome<Rows> {
        let (i, j, algebra) = (self.place(1, rows.len())?, self.place(2, rows.len())?, self.algebra());
        if self.args.len() == 3 {
            rows.swap(i, j);
            return Ok(rows);
        }
        let removed =
            algebra.build(Op::Product, vec![Expr::number(-1), self.scalar(3)?.clone(), Expr::list(rows[j].clone())])?;
        rows[i] = algebra.build(Op::Sum, vec![Expr::list(rows[i].clone()), removed])?.parts();
        Ok(rows)
    }
}

fn transpose(call: &mut Call, expr: &Expr) -> Outcome {
    if let Some(rows) = expr.as_rows() {
        return call.interpreter.transpose(&rows);
    }
    let mut parts = expr.operands().into_owned();
    match expr.op() {
        _ if call.algebra().is_made_of(expr, &[Feature::Constant, Feature::Scalar]) => return Ok(expr.clone()),
        _ if let Some([inner]) = expr.arguments_of("transpose") => return Ok(inner.clone()),
        Some(Op::Sum | Op::Product | Op::Equal) => {}
        Some(Op::Dot) => parts.reverse(),
        Some(Op::DotPower) => {
            parts[0] = transpose(call, &parts[0])?;
            return Ok(call.algebra().build(Op::DotPower, parts)?);
        }
        _ if expr.is_container() || matches!(expr, Expr::Text(_)) => return call.wrong(0, "a matrix or a list"),
        _ => return Ok(Expr::call("transpose", [expr.clone()])),
    }
    let parts = parts.iter().map(|part| transpose(call, part)).collect::<Outcome<_>>()?;
    Ok(call.algebra().build(expr.op().unwrap_or(Op::Sum), parts)?)
}

fn transposed_with_blocks(rows: &Rows) -> Expr {
    let entry = |i: usize, j: usize| {
        rows[j][i].as_block().map_or_else(|| rows[j][i].clone(), |part| transposed_with_blocks(&part))
    };
    Expr::matrix(filled(width(rows), rows.len(), entry))
}

fn on_columns(call: &mut Call) -> Outcome {
    Ok(Expr::matrix(transposed(&call.on_rows(transposed(&call.matrix(0)?))?)))
}

fn column(call: &mut Call) -> Outcome {
    Ok(Expr::matrix(transposed(&vec![call.list(0)?.to_vec()])))
}

/// Zeros, with or without ones on the diagonal, in the shape of a matrix and of its blocks.
fn unit_like(rows: &Rows, has_ones: bool) -> Expr {
    let entry = |i: usize, j: usize| match rows[i][j].as_block() {
        Some(block) => unit_like(&block, has_ones && i == j),
        None => Expr::number(u32::from(has_ones && i == j)),
    };
    Expr::matrix(filled(rows.len(), width(rows), entry))
}

fn unblock(call: &mut Call) -> Outcome {
    let mut rows = Rows::new();
    for band in call.matrix(0)? {
        let blocks: Vec<Rows> = band.into_iter().map(|entry| entry.as_rows().unwrap_or(vec![vec![entry]])).collect();
        let height = blocks.first().map_or(0, Vec::len);
        rows.extend((0..height).map(|i| blocks.iter().filter_map(|block| block.get(i)).flatten().cloned().collect()));
        if blocks.iter().any(|block| block.len() != height) || rows.iter().any(|row| row.len() != rows[0].len()) {
            return call.wrong(0, "a matrix of blocks that fit together");
        }
    }
    Ok(Expr::matrix(rows))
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
        if source.is_call_of("lambda") {
            interpreter.apply(source, subscripts)
        } else {
            interpreter.element(source.clone(), subscripts)
        }
    };
    rows.map(|i| columns.clone().map(|j| entry(i, j)).collect()).collect::<Outcome<_>>().map(Expr::matrix)
}
