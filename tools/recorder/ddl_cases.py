"""Chosen and seeded DDL, sound and broken."""

TYPES = """boolean, tinyint, byte, smallint, short, int, integer, bigint, long, float, real, double, string, binary, date,
    timestamp, timestamp_ltz, timestamp_ntz, void, decimal, dec, numeric, decimal(7), dec(7), numeric(7), decimal(7,2),
    dec(7,2), numeric(7,2), char(3), character(3), varchar(12), interval year, interval month, interval year to month,
    interval day, interval day to hour, interval day to minute, interval day to second, interval hour,
    interval hour to minute, interval hour to second, interval minute, interval minute to second, interval second"""
TYPES = [kind.strip() for kind in TYPES.replace(",\n", ", ").split(", ")]

CHOSEN_DDL = {
    "type": [f"a {kind}" for kind in TYPES],
    "newer-type": [
        f"a {kind}"
        for kind in """variant|variant(3)|map<variant,int>|time|time(0)|time(9)|time(10)|time(1,2)|time(any)|time(3) without time zone
time with time zone|timestamp(0)|timestamp(3)|timestamp(9)|timestamp(10)|timestamp(3,4)|timestamp_ntz(3)|timestamp_ltz(7)|geometry
string collate utf8_binary|string collate utf8_lcase|string collate utf8_lcase_rtrim|string collate unicode_ai_ci|string collate unicode_cs_as
string collate de_ci|string collate sr_cyrl_srb_rtrim|string collate de_usa|string collate nope|string collate unicode_ci_ci|string collate unicode_ci_cs
string collate utf8_lcase_ci|string collate `utf8_lcase`|string collate system.builtin.unicode|string collate other.unicode|string collate
varchar(3) collate utf8_lcase|char(3) collate utf8_binary|int collate unicode|array<string collate utf8_binary>
map<string collate unicode, array<string collate utf8_lcase>> comment 'x'|array<struct<b: string collate utf8_lcase>>""".replace("\n", "|").split("|")
    ],
    "odd-type": [
        f"a {kind}"
        for kind in [
            "bool",
            "text",
            "null",
            "datetime",
            "double precision",
            "int(11)",
            "string(5)",
            "`int`",
            "int[]",
            "char",
            "varchar",
            "char(0)",
            "varchar(1,2)",
            "varchar(2147483648)",
            "timestamp with local time zone",
            "timestamp without time zone",
            "timestamp with time zone",
            "interval",
            "interval days",
            "interval day to day",
            "interval second to day",
            "interval year to day",
            "interval month to month",
            "interval week",
        ]
    ],
    "precision": [
        f"a decimal{tail}"
        for tail in [
            "(38,38)",
            "(39)",
            "(39,2)",
            "(0)",
            "(2,3)",
            "(5,-1)",
            "()",
            "(1,2,3)",
            "(5.5)",
            "(010,02)",
            " ( 9 , 3 )",
        ]
    ],
    "nested": [
        "a array<int>",
        "a map<string,int>",
        "a struct<x:int,y:string>",
        "a struct<x int, y string>",
        "a struct<>",
        "a struct< >",
        "a array<array<array<int>>>",
        "a map<struct<k:int>,array<map<int,date>>>",
        "a map<map<int,int>,void>",
        "a array<struct<x:char(2),y:varchar(3)>>",
        "a array",
        "a map",
        "a struct",
        "a array<>",
        "a map<int>",
        "a array<int,int>",
        "a array(int)",
    ],
    "case": [
        "Id INT, NAME String",
        "a ArRaY<StRuCt<Bb:DeCiMaL(4,1)>> NoT nUlL cOmMeNt 'Hi'",
        "a INTERVAL Day TO Second",
    ],
    "name": [
        "`a` int",
        "`a b` int, `a.b` int, `a-b` int",
        "`a``b` int",
        "```` int",
        "`` int",
        "a struct<`x y`:int,`p``q`:int>",
        "`a\nb` int",
        "`a\\b` int",
        "a.b int",
        "a-b int",
        "a struct<x-y:int>",
        "a b int",
        "'a' int",
        '"a" int',
        "_ int, _a1 int",
        "$a int",
        "1a int",
        "1 int",
        "`1` int",
        "1e int",
        "1e3 int",
        "1d int",
        "1L int",
        "1_000 int",
        "a struct<1:int>",
        "a struct<2x:int>",
        "select int, from int, table int, order int",
        "int int, date date, struct string, array int, interval int",
        "not int not null, null int, comment string comment 'c'",
        "a struct<select:int,null:int,comment:int>",
        "join int, on int, union int, true int",
        "é int",
        "名前 string",
        "`é` int, `名前` string, `😀` int",
        "a struct<größe:int>",
        "a struct<`größe`:int>",
        "a int, a string",
        "a int, A int",
        "a struct<x:int,x:int>",
    ],
    "form": [
        "a: int",
        "a:int, b:string",
        "struct<a:int>",
        "struct<a int not null, b:array<int>>",
        "int",
        "array<int>",
        "(a int)",
    ],
    "modifier": [
        "a int not null",
        "a int null",
        "a int ! null",
        "a int not",
        "a int not null not null",
        "a int comment 'c'",
        'a int comment "c"',
        "a int not null comment 'c'",
        "a int comment 'c' not null",
        "a int comment ''",
        "a int comment",
        "a int comment 'it\\'s'",
        "a int comment 'it''s'",
        "a int comment 'x' 'y'",
        "a int comment 'tab\\t line\\n slash\\\\ \\u00e9 \\% \\q \\101'",
        "a int comment r'raw\\n'",
        "a int comment '日本語, <\"q\">'",
        "a int comment '-- /* kept */'",
        "a int default 1",
        "a struct<x:int not null>",
        "a struct<x:int comment 'c'>",
        "a struct<x:int not null comment 'c'> not null comment 'd'",
        "a array<struct<x:int not null comment 'c'>>",
        "a map<string,struct<x:int not null comment 'c'>>",
        "a array<int not null>",
        "a map<string,int not null>",
    ],
    "layout": [
        "\n  a int,\n  b struct<\n    x: int,\n    y: string\n  >\n",
        "a\tint,\r\nb\tstring",
        "a\u00a0int,\u3000b int",
        "a int -- first\n, b int -- last",
        "/* x */ a /* y */ int",
        "a int /* x /* nested */ y */, b int",
        "a int /* open",
        "a int /*+ hint */",
        "a int # no",
        "a int;",
        "",
        " ",
        ", ".join(f"c{n} int" for n in range(27)),
        "a struct<" + ",".join(f"c{n}:int" for n in range(27)) + ">",
    ],
    "broken": [
        "a int,",
        ",a int",
        "a int,,b int",
        "a int b int",
        "a",
        "a struct<x:int,>",
        "a struct<x>",
        "a array<int",
        "a struct<x:int",
        "a map<int,array<int>",
        "a array<int>>",
        "a decimal(5,2",
        "`a int",
        "a int comment 'open",
    ],
}


def random_ddl(rng):
    def spell(words):
        return rng.choice([str.lower, str.lower, str.upper, str.title])(words)

    def gap():
        return rng.choices([" ", "  ", "\n  ", "\t", " /* note */ ", " -- note\n"], [20, 2, 3, 1, 1, 1])[0]

    def kind(depth):
        roll = rng.random() if depth else 1
        if roll < 0.14:
            return f"{spell('struct')}<{fields(depth - 1, [':', ': ', ' : ', ' '])}>"
        if roll < 0.26:
            return f"{spell('array')}<{kind(depth - 1)}>"
        if roll < 0.34:
            return f"{spell('map')}<{kind(0)},{gap()}{kind(depth - 1)}>"
        precision = rng.randint(1, 39)
        return spell(f"decimal({precision}, {rng.randint(0, precision)})" if rng.random() < 0.1 else rng.choice(TYPES))

    def fields(depth, separators):
        names = [
            "id",
            "Total",
            "x_1",
            "_k",
            "2nd",
            "date",
            "map",
            "where",
            "`plain`",
            "`two words`",
            "`p.q`",
            "`t``k`",
            "`città`",
            "`42`",
        ]
        return f",{gap()}".join(
            name
            + (rng.choice(separators) or gap())
            + kind(depth)
            + (gap() + spell("not null") if rng.random() < 0.25 else "")
            + (
                gap() + spell("comment ") + rng.choice(["'note'", '"a, b"', "'isn\\'t'", "'<é>'"])
                if rng.random() < 0.15
                else ""
            )
            for name in rng.sample(names, rng.randint(1, 4))
        )

    text = fields(3, [None])
    if rng.random() < 0.2:
        marks = [index for index, letter in enumerate(text) if letter in "<>(),`"] or [len(text)]
        cut = rng.choice(marks)
        text = text[:cut] + rng.choice(["", ",", ">"]) + text[cut + 1 :]
    return text
