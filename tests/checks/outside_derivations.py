"""Standard working that is not in the book. After each come a right phrase and a slip for it."""

TEN = {
    "Beverton-Holt MSY": (
        """given a > 1, b > 0, S > 0
let R = a S/(1 + b S)
let Y = R - S
diff(R, S) = a/(1 + b S)^2
diff(Y, S, 2) < 0
if S = (a - 1)/b then Y = 0
if S = (sqrt(a) - 1)/b then diff(Y, S) = 0
Y <= (sqrt(a) - 1)^2/b
if diff(Y, S) = 0 then Y/R = 1 - 1/sqrt(a)
""",
        "Y <= (sqrt(a) - 1)^2/b",
        "Y <= (sqrt(a) - 1)^2/(2b)",
    ),
    "Gordon's open access": (
        """given r > 0, K > 0, q > 0, p > 0, c > 0, E > 0, c < p q K
let B = K (1 - q E/r)
let rent = p q E B - c E
r B (1 - B/K) = q E B
if rent = 0 then B = c/(p q)
if diff(rent, E) = 0 then B = K/2 + c/(2 p q)
if diff(rent, E) = 0 then E < r/(2q)
diff(rent, E, 2) < 0
""",
        "E < r/(2q)",
        "E > r/(2q)",
    ),
    "Von Bertalanffy growth": (
        """given L_inf > 0, k > 0, t0 real, t > t0
let L = L_inf (1 - exp(-k (t - t0)))
diff(L, t) = k (L_inf - L)
0 < L < L_inf
L_inf (1 - exp(-k (t + 1 - t0))) = L_inf (1 - exp(-k)) + exp(-k) L
if t = t0 + ln(3)/k then diff(L^3, t, 2) = 0
if t = t0 + ln(3)/k then L^3 = 8/27 * L_inf^3
limit(L, t, inf) = L_inf
""",
        "L^3 = 8/27",
        "L^3 = 4/27",
    ),
    "Mortality from mean length": (
        """given Z > 0, k > 0, 0 < Lc < L_inf, t real
let L = L_inf - (L_inf - Lc) exp(-k t)
integral(exp(-Z t), t, 0, inf) = 1/Z
integral(L exp(-Z t), t, 0, inf) = L_inf/Z - (L_inf - Lc)/(Z + k)
let Lbar = L_inf - Z (L_inf - Lc)/(Z + k)
Lc < Lbar < L_inf
Z = k (L_inf - Lbar)/(Lbar - Lc)
diff(Lbar, Z) < 0
""",
        "(L_inf - Lc)/(Z + k)\nlet",
        "(L_inf - Lc)/(Z - k)\nlet",
    ),
    "Mortality from mean age": (
        """given 0 < S < 1, x whole
let share = (1 - S) S^x
sum(share, x, 0, inf) = 1
let mean = sum(x share, x, 0, inf)
mean = S/(1 - S)
S = mean/(1 + mean)
sum(x^2 share, x, 0, inf) - mean^2 = S/(1 - S)^2
   > mean
""",
        "S = mean/(1 + mean)",
        "S = mean/(2 + mean)",
    ),
    "Gompertz mortality": (
        """given a > 0, b > 0, x > 0
let μ = a exp(b x)
let l = exp(-a/b * (exp(b x) - 1))
integral(a exp(b s), s, 0, x) = a/b * (exp(b x) - 1)
-diff(ln(l), x) = μ
0 < l < 1
l < exp(-a x)
if b > a, x = ln(b/a)/b then diff(μ l, x) = 0
limit(l, x, inf) = 0
""",
        "l < exp(-a x)",
        "l > exp(-a x)",
    ),
    "A stable population's mean age": (
        """given μ > 0, r real, r + μ > 0
let b = 1/integral(exp(-(r + μ) x), x, 0, inf)
b = r + μ
let A = b integral(x exp(-(r + μ) x), x, 0, inf)
A = 1/(r + μ)
diff(A, r) < 0
if r > 0 then A < 1/μ
""",
        "b = r + μ",
        "b = r - μ",
    ),
    "Logistic growth in time": (
        """given r > 0, 0 < N0 < K, t > 0
let N = K/(1 + (K/N0 - 1) exp(-r t))
diff(N, t) = r N (1 - N/K)
N0 < N < K
limit(N, t, 0) = N0
limit(N, t, inf) = K
if N = K/2 then t = ln(K/N0 - 1)/r
diff(N, t) <= r K/4
""",
        "limit(N, t, 0) = N0",
        "limit(N, t, 0) = K",
    ),
    "Mark and recapture": (
        """given M whole, C whole, R whole, 1 <= R <= M, R <= C
let Petersen = M C/R
let Chapman = (M + 1)(C + 1)/(R + 1) - 1
Petersen >= M + C - R
Chapman >= M + C - R
Petersen - Chapman = (M - R)(C - R)/(R (R + 1))
Chapman <= Petersen
if R = C then Chapman = M
""",
        "Chapman <= Petersen",
        "Chapman < Petersen",
    ),
    "Ricker's curve": (
        """given a > 1, b > 0, S > 0
let R = a S exp(-b S)
diff(R, S) = (1 - b S) R/S
R <= a/(b e)
if R = S then S = ln(a)/b
if S = ln(a)/b then diff(R, S) = 1 - ln(a)
if S = ln(a)/b, a < e^2 then abs(diff(R, S)) < 1
ln(R/S) = ln(a) - b S
""",
        "a < e^2",
        "a < e^3",
    ),
}
