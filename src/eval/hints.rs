//! Help for calls of functions that do not exist.

use super::builtins;
use super::failure::{Outcome, fail};

/// Maxima's commands that would compute something there. Echoing them as unknown functions would mislead.
const UNIMPLEMENTED: &str = "addcol addrow adjoint algsys allroots append apply args array assume at batch batchload bfloat \
    bezout binomial block bothcoef catch ceiling cf charpoly coeff col collectterms combine concat conjugate cons declare define \
    defint delete denom depends describe desolve determinant diff display distrib divide divisors draw draw2d draw3d echelon \
    eigenvalues eigenvectors eliminate endcons errcatch error example ezgcd facsum factorsum find_root first flatten float floor \
    freeof fullratsimp gcdex genmatrix gfactor gfactorsum gradef grind hipow horner ident ifactors ilt imagpart integrate invert is \
    isolate lambda laplace last lcm length let lhs limit linsolve listofvars load logcontract lopow makelist map matchdeclare matrix \
    mod multthru next_prime nroots nullspace num nusum ode2 part partfrac plot2d plot3d poly_discriminant poly_grobner polydecomp \
    polymod powerseries primep print printf product quotient radcan random rank ratcoef ratexpand ratsubst read readonly realpart \
    realroots rectform remainder residue rest resultant reverse rhs risch rootscontract round save scanmap setify solve sort string \
    stringout sublis submatrix substpart sum system taylor tellrat tellsimp tex throw totient transpose triangularize trigexpand \
    trigreduce trigsimp writefile wxdraw2d wxplot2d wxplot3d xthru";

/// Fails for a command of Maxima's that hensel lacks, and gives a note for a likely slip of the keyboard.
pub(super) fn unknown_function(name: &str) -> Outcome<Option<String>> {
    if name.len() > 2 && UNIMPLEMENTED.split(' ').any(|command| command.eq_ignore_ascii_case(name)) {
        return fail(format!("{name} is a Maxima command that hensel does not implement"));
    }
    let lower = name.to_ascii_lowercase();
    let is_near =
        |known: &&str| known.len() > 2 && name.len() + known.len() > 6 && strsim::osa_distance(known, &lower) == 1;
    let near =
        builtins::all().map(|builtin| builtin.name).find(is_near).filter(|_| !ELEMENTARY.contains(&lower.as_str()));
    Ok(near.map(|known| format!("{name} is not a known function, so it stands for itself; did you mean {known}?")))
}

/// Functions that are meant to stand for themselves, however much they look like a built-in.
const ELEMENTARY: [&str; 10] = ["acos", "asin", "atan", "cosh", "sinh", "tanh", "coth", "sech", "sign", "beta"];
