import math

import pytest

from tests.read.samples import csv, plain, refusal
from vitalrates import life_table, read

HEAD = "age,lx,mx\n"
CLEAN = HEAD + "0,1,0\n1,0.5,1\n2,0.125,3\n"
ROWS = CLEAN.removeprefix(HEAD)
PLUS = HEAD + "0,1,0\n1,0.5,0\n2+,0.45,0.3\n"

SAME = {
    "symbols": "X,l(x),M(X)\n" + ROWS,
    "subscripts": "x,lₓ,m_x\n" + ROWS,
    "words": "Age (years),Survivorship,FECUNDITY\n" + ROWS,
    "words and symbols": '"Age, x",Survivorship l(x),Fecundity (mx)\n' + ROWS,
    "out of 1000": HEAD + "0,1000,0\n1,500,1\n2,125,3",
    "out of 1,000": HEAD + '0,"1,000",0\n1,500,1\n2,125,3',
    "out of 1.000": "age;lx;mx\n0;1.000;0\n1;500;1\n2;125;3",
    "three decimals": "age;lx;mx\n0;1,000;0\n1;0,500;1,000\n2;0,125;3,000",
    "a cohort": "age,alive,mx\n0,64,0\n1,32,1\n2,8,3",
    "percentages": HEAD + "0,100%,0\n1,50 %,1\n2,12.5%,3",
    "unsorted": "mx,age,lx\n3,2,0.125\n0,0,1\n1,1,0.5",
    "a full table": "X,age,nx,Lx,lx,mx,lxmx\n1,0,9,7,1,0,0\n2,1,5,3,.5,1,.5\n3,2,1,1,.125,3,.375",
    "a sum": CLEAN + "Sum,,4\nR0 = 0.875\n",
    "results below": CLEAN + "\nR0,0.875\nr,-0.07\nGeneration time,1.4",
    "accents": "Âge,Survivorship,Fécundity\n" + ROWS,
    "symbols outrank words": "x,Lx,Alive (lx),Fx,Eggs (mx)\n0,7,1,0,0\n1,3,.5,9,1\n2,1,.125,7,3",
    "years lived": "x,px,Years lived (Lx),mx\n0,.5,7,0\n1,.25,3,1\n2,0,1,3",
    "time lived beside counts": "x,nx,Lx,mx\n0,64,48,0\n1,32,20,1\n2,8,4,3",
    "capitals": "X,Lx,Mx\n" + ROWS,
    "R's row numbers": "X,x,lx,mx\n1,0,1,0\n2,1,.5,1\n3,2,.125,3",
    "a cohort's young": "x,qx,lx,Fx,mx,lx (mx)\n0,.5,1,0,0,0\n1,.75,.5,32,1,.5\n2,1,.125,24,3,.375",
}


@pytest.mark.parametrize("name", SAME)
def test_a_messy_file_reads_like_the_clean_one(name):
    assert plain(read.life_table(csv(SAME[name]))) == [[0, 1, 2], [1, 0.5, 0.125], [0, 1, 3]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLUS, 'row 4, column A ("age"): "2+" includes older animals that still breed'),
        (HEAD + "0,1,0\n1+,.5,0\n2,.2,1", '"1+" includes ages that have rows of their own'),
        (CLEAN + "3,0.2,1", 'row 5, column B ("lx"): lx rises from 0.125 to 0.2'),
        (CLEAN + "4,0.1,1", 'row 5, column A ("age"): age 3 is missing'),
        (CLEAN + "2,0.1,1", "age 2 is repeated"),
        (CLEAN + "3,0.1,", 'row 5, column C ("mx"): the cell is empty'),
        (CLEAN + "3,0.1,-1", '"-1" is negative'),
        (CLEAN + "three,0.1,1", '"three" is not a number'),
        ("age,lx,mx,note\n" + ROWS + "three,0.1,1,mean of two", '"three" is not a number'),
        (CLEAN + "3-5,0.1,1", '"3-5" is not a number'),
        (HEAD + '0,10,0\n1,5,"1,234"', '"1,234" could be 1234 or 1.234'),
        (HEAD + "1,500,0\n2,100,3", "lx starts at 500 at age 1"),
        (HEAD + "0,0.8,0\n1,0.5,3", "every newborn is alive at age 0"),
        (HEAD + "0,0,0\n1,0,3", "no animal is ever alive"),
        ("x,Lx,Tx,mx\n0,48,68,0\n1,20,20,1", 'no column is headed "lx"'),
        ("x,mx,qx,lx,fx\n0,.7,.5,1,0", 'column B ("mx") and column E ("fx") could each be mx'),
        ("x,lx,Mx,bx\n0,1,.2,0", 'column C ("Mx") and column D ("bx") could each be mx'),
        ("age,lx (%),mx\n1,0.5,900", "could be a share or a number out of 100"),
        ("x,mx,qx,lx\n0,.108,.1,1", "may be death rates"),
        ("age,survival,mx\n" + ROWS, 'no column is headed "lx" or "survivorship"'),
    ],
)
def test_a_wrong_or_ambiguous_file_is_refused(text, message):
    assert message in refusal(read.life_table, text)


@pytest.mark.parametrize(
    ("rows", "options", "lx"),
    [
        ("1,0.5,0\n2,0.1,3", {}, [0.5, 0.1]),
        ("1,1000,0\n2,100,3", {}, [1, 0.1]),
        ("1,500,0\n2,100,3", {"radix": 1000}, [0.5, 0.1]),
        ("0,0.8,0\n1,0.4,3", {"radix": 1}, [0.8, 0.4]),
        ("0,1,0\n5,0.5,1\n10,0.2,1", {}, [1, 0.5, 0.2]),
        ("0,1,0\n1,0.5,1\n5,0.2,1", {"uneven_ages": True}, [1, 0.5, 0.2]),
        ("0,1,0\n1,0.5,3\n2+,0.2,0", {}, [1, 0.5, 0.2]),
        ("0,1,0\n1,0.5,3\n2 and over,0.2,1", {"plus_survival": 0}, [1, 0.5, 0.2]),
    ],
)
def test_survivorship_is_a_share_of_newborns(rows, options, lx):
    assert read.life_table(csv(HEAD + rows), **options).lx.tolist() == lx


@pytest.mark.parametrize(
    ("header", "cell"), [("lx (%)", "50"), ("lx (%)", "50%"), ("lx (per 1,000)", "500")]
)
def test_a_header_may_give_the_number_of_newborns(header, cell):
    assert read.life_table(csv(f"age;{header};mx\n1;{cell};3")).lx.tolist() == [0.5]


def test_ages_in_months_are_pointed_out():
    assert read.life_table(csv("Age (months),lx,mx\n" + ROWS)).notes == (
        'Left column A ("Age (months)") in its own units.',
    )


def test_a_plus_group_carried_on_grows_like_one_that_never_ends():
    # Summing the geometric tail of the Euler-Lotka equation gives λ² − 0.9 λ = 0.45 × 0.3.
    growth = (0.9 + math.sqrt(0.81 + 4 * 0.135)) / 2
    table = read.life_table(csv(PLUS), plus_survival=0.9)
    assert life_table.intrinsic_rate(*table) == pytest.approx(math.log(growth), abs=1e-12)
    assert table.notes == ('Carried "2+" on to age 265.',)


def test_a_last_age_needs_no_plus_sign_to_be_carried_on():
    bare = csv(PLUS.replace("+", ""))
    assert plain(read.life_table(bare, plus_survival=0.9)) == plain(
        read.life_table(csv(PLUS), plus_survival=0.9)
    )
    assert read.life_table(bare, plus_survival=0).age.tolist() == [0, 1, 2]


@pytest.mark.parametrize("first", ["0 1-4", "0-1 1-4", "<1 1-4", "0-1 1-5"])
def test_an_abridged_table_splits_its_first_five_years(first):
    text = HEAD + "{},1,0\n{},.9,0\n5-9,.8,.5\n10-14,.7,1".format(*first.split())
    assert read.life_table(csv(text)).age.tolist() == [0, 1, 5, 10]
    assert "age 10 is missing" in refusal(read.life_table, text.replace("10-14", "15-19"))


def test_options_that_do_not_fit_are_refused():
    assert "more than radix=0.5" in refusal(read.life_table, CLEAN, radix=0.5)
    assert "cannot also be mx" in refusal(read.life_table, CLEAN, mx="lx")
    for option, value in [("plus_survival", 1), ("radix", 0), ("decimal", ";"), ("cells", "B")]:
        with pytest.raises(ValueError, match=f"^{option} is"):
            read.life_table(csv(PLUS), **{option: value})


def test_the_trout_example_gives_the_published_rates():
    age, lx, mx = read.life_table(read.example("trout.csv"))
    assert life_table.net_reproductive_rate(lx, mx) == pytest.approx(1.105596, abs=5e-7)
    assert life_table.intrinsic_rate(age, lx, mx) == pytest.approx(0.0403557, abs=5e-8)
