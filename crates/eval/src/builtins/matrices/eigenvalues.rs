//! Eigenvalues and eigenvectors.

use hensel_arith::Arrange;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::{Algebra, Expr, Relation, Roots, Rows};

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
];

/// No program can spell it.
fn eigenvalue_name() -> Expr {
    Expr::symbol("the eigenvalue")
}

impl Call<'_> {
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
            found.arrange_by_key(|roots| {
                let mut variables = Expr::list(roots.values.clone().unwrap_or_default()).variables();
                variables.arrange_by(|a, b| b.cmp(a));
                (std::cmp::Reverse(variables), roots.values.clone())
            });
        }
        match found.iter().find(|found| found.values.is_none()) {
            Some(found) => {
                let shown = brief(&algebra.substitute(&found.factor, &name, &Expr::symbol("x"))?);
                let way = "`allroots(charpoly(m,x))` gives them as numbers";
                self.fail(format!("hensel has no radicals for some eigenvalues, the roots in x of {shown}; {way}"))
            }
            None => Ok(found),
        }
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
                    algebra.scaled_to_unit(&vector, Expr::list(vector.clone()))
                } else {
                    Ok(Expr::list(vector))
                }
            };
            bases.push(Expr::list(basis.into_iter().map(finish).collect::<Result<_>>()?));
        }
    }
    Ok(Expr::list(vec![values_and_multiplicities(&spectrum), Expr::list(bases)]))
}
