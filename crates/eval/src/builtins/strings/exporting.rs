//! Results for other programs: TeX, and numerical code.

use hensel_expr::Expr;
use hensel_expr::display::{SourceForm, fortran, tex_with};
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("tex", "expr, to?"),
        "Prints an expression in TeX, or adds it to a file or a stream. With `false`, gives it as a string instead.",
        ["tex(x^2/2,false)", "\"$$\\\\frac{x^{2}}{2}$$\""],
        |call| {
            let formula = format!("$${}$$", call.in_tex());
            if call.args.get(1).and_then(Expr::as_truth) == Some(false) {
                return Ok(Expr::text(formula));
            }
            call.write_out(1, formula + "\n", true).map(|()| Expr::truth(false))
        },
    ),
    function(("tex1", "expr"), "The TeX of an expression, as a string.", ["tex1(x^2)", "\"x^{2}\""], |call| {
        Ok(Expr::text(call.in_tex()))
    }),
    function(
        ("texput", "name, tex"),
        "Tells `tex` and `tex1` how to write a name.",
        ["texput(x1,\"x_1\")$ tex1(x1+1)", "\"x_1+1\""],
        |call| {
            let name = call.argument(0, "a name", |arg| arg.as_symbol().cloned())?;
            let spelling = Expr::text(call.text(1)?);
            call.interpreter.settings.context.properties.insert(tex_slot(&name), spelling.clone());
            Ok(spelling)
        },
    ),
    function(
        ("optimize", "expr"),
        "A block that computes each repeated part once.",
        ["optimize((a+b)^2+sin(a+b))", "block([%1],%1:b+a,sin(%1)+%1^2)"],
        |call| Ok(call.algebra().with_shared_parts(&call.args[0])?),
    ),
    function(
        ("fortran", "expr"),
        "Prints Fortran in double precision, in fixed form. An equation or a variable that holds a matrix gives \
        assignments, and so does a result of `optimize`.",
        ["fortran(y=x^2/2)", "done"],
        |call| call.print_code(SourceForm::Fixed).map(|()| Expr::done()),
    )
    .quoting(),
    function(("f90", "exprs..."), "Likewise, in free form.", ["f90(y=x^2/2)", "false"], |call| {
        call.print_code(SourceForm::Free).map(|()| Expr::truth(false))
    })
    .quoting(),
    function(
        ("fortmx", "name, m"),
        "`fortran` for the entries of a matrix, under a name.",
        ["fortmx(k,ident(2))", "done"],
        |call| {
            call.matrix(1)?;
            call.print_statements(&Expr::form(Op::Equal, call.args.clone()), SourceForm::Fixed).map(|()| Expr::done())
        },
    ),
];

/// Where among the properties the TeX of a name is kept, so that `save` and `kill` see it.
fn tex_slot(name: &str) -> (Expr, Expr) {
    (Expr::symbol(name), Expr::symbol("texword"))
}

impl Call<'_> {
    fn in_tex(&self) -> String {
        let properties = &self.interpreter.settings.context.properties;
        tex_with(&self.interpreter.as_shown(&self.args[0]), &|name| {
            properties.get(&tex_slot(name)).map(hensel_expr::display::unquoted)
        })
    }

    fn print_code(&mut self, form: SourceForm) -> Outcome<()> {
        for written in self.args.clone() {
            let value = self.interpreter.evaluate(&written)?;
            let is_named = written.as_symbol().is_some() && value.as_rows().is_some();
            self.print_statements(&if is_named { Expr::form(Op::Equal, vec![written, value]) } else { value }, form)?;
        }
        Ok(())
    }

    fn print_statements(&mut self, expr: &Expr, form: SourceForm) -> Outcome<()> {
        let lines = fortran(expr, form).or_else(|error| self.fail(error))?;
        lines.iter().for_each(|line| self.interpreter.print(line));
        Ok(())
    }
}
