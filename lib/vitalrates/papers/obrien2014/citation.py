"""The paper and its symbols."""

from vitalrates.checks import Paper, Symbol

paper = Paper(
    key="obrien2014",
    label="O'Brien and McElroy (2014)",
    title="Estimation of the intrinsic rate of increase for Georges Bank yellowtail flounder",
    chapter="yellowtail",
    thesis="Growth has declined since 1998, the thinness of the fish strongly affects that "
    "estimate, and without it the shrinking stock looks stable. The paper does not say what "
    "mortality it used, so we take one that is the same in every year.",
    conclusions=("Conclusion 1", "Conclusion 2", "Conclusion 3"),
    proviso="on our reconstruction, with constant fishing",
    symbols=[
        Symbol("$y$; $a$ or $x$", "$t$; $x$", "year; age"),
        Symbol("$N_a$", "$N_{x,t}$", "fish of both sexes at age"),
        Symbol("$R$", "$N_{1,t}$", "recruits, the one-year-olds"),
        Symbol("$X$", "$X$", "share of fish that is female"),
        Symbol("$M$", "$p_x$", "share mature"),
        Symbol("$L_a$", "$L_x$", "mean length at age, in mm"),
        Symbol("$K$", r"$\kappa$", "condition"),
        Symbol("$F$, PAF", "$b_x$", "eggs that a mature female can lay in a year"),
        Symbol("TEP", "$E_t$", "total egg production"),
        Symbol("$S$; Rct $Z$", "$S_0$; $Z_0$", "survival and mortality from egg to recruit"),
        Symbol("$l(x)$, $m(x)$", "$l_x$, $m_x$", "survivorship and fecundity"),
        Symbol(r"$\beta$", r"$\omega$", "oldest age"),
        Symbol(r"$r$, $\lambda$, $R_o$", r"$r$, $\lambda$, $R_0$", "the three measures of growth"),
    ],
)
