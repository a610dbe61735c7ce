//! What to say of Maxima's functions and packages that hensel lacks.

use crate::builtins;

/// Each line has the name of a package, and those of its functions that are not among the commands.
const PACKAGES: &str = include_str!("packages.txt");

/// Names, or their starts before a `*`, and what does a part of their job.
const NEAREST: [(&str, &str); 24] = [
    ("plot* draw* wxdraw* wxplot* contour_plot implicit* explicit parametric* points bode_* scatterplot", "plot2d"),
    ("quad_* romberg risch antid* ldefint tldefint dblint changevar specint", "integrate, with bfloat for a number"),
    ("contrib_ode ode* rk dlsode_* ic_convert", "ode2 or desolve"),
    ("tlimit gruntz", "limit"),
    ("pwilt", "ilt"),
    ("def* tellsimp* matchdeclare let* apply1 apply2 applyb*", "subst or ratsubst"),
    ("to_poly* funcsolve fast_linsolve", "solve"),
    ("newton minpack_* hompack_*", "find_root, mnewton or nsolve"),
    ("fourier_elim simp_inequality", "solve_rat_ineq"),
    ("solve_rec_rat ggf", "solve_rec"),
    ("Gosper* Zeilberger parGosper AntiDifference simplify_sum", "nusum"),
    ("eigens_by_jacobi dgeev zgeev zheev jordan similaritytransform simtran", "eigenvectors, or allroots of charpoly"),
    ("mat_function matrixfun spectral_rep", "matrixexp"),
    ("dgesv lsquares_* linear_regression", "linsolve or moore_penrose_pseudoinverse"),
    ("*interpol cspline interpolate", "lagrange"),
    ("pois* outofpois intopois four* totalfourier", "trigreduce"),
    ("scsimp desimp facout factorfacsum", "ratsimp or factor"),
    ("elim*", "eliminate"),
    ("grobner_basis", "poly_reduced_grobner"),
    ("ef_* gf_*", "the gf_ functions that `? finite fields` lists"),
    ("zeroequiv", "is(equal(a,b))"),
    ("isolate disolate", "collectterms"),
    ("random_*", "random"),
    ("loadfile demo", "load or batch"),
];

fn fits(name: &str, pattern: &str) -> bool {
    match (pattern.strip_suffix('*'), pattern.strip_prefix('*')) {
        (Some(start), _) => name.starts_with(start),
        (_, Some(end)) => name.ends_with(end),
        _ => name == pattern,
    }
}

/// For one of Maxima's functions: that it is lacking, and what comes nearest.
pub fn explanation(name: &str) -> String {
    let lower = name.to_ascii_lowercase();
    let is_for = |patterns: &str| patterns.split(' ').any(|pattern| fits(name, pattern) || fits(&lower, pattern));
    let by_job = NEAREST.iter().find(|(patterns, _)| is_for(patterns)).map(|(_, ours)| *ours);
    let likeness = |known: &&str| (strsim::jaro_winkler(&lower, known) * 1000.0) as u32;
    let advice = match (by_job, builtins::all().flat_map(|builtin| builtin.names()).max_by_key(likeness)) {
        (Some(ours), _) => format!("the nearest is {ours}"),
        (_, Some(known)) if likeness(&known) > 880 => format!("the nearest name is {known}"),
        _ => "nothing here comes near it, and ? lists what there is".into(),
    };
    format!("{name} is a Maxima command that hensel does not implement; {advice}")
}

/// Those of a package of Maxima's, unless there is none of this name.
pub fn functions_of_package(name: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    let mut lines = PACKAGES.lines().map(str::split_ascii_whitespace);
    lines.find_map(|mut words| (words.next() == Some(name)).then_some(words))
}
