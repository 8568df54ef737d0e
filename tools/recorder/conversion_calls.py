"""Calls of the JSON, variant, epoch, binary and time functions. Each is a name, a source type, arguments and inputs."""

import base64
import re

from formats import write
from variant_inputs import JSON_BROKEN, documents, time_texts, times

PATHS = """$|$.a|$.A|$.b[1]|$[0]|$[0].a|$[300]|$['a']|$["a.b"]|$["a'b"]|$['']|$.a.b.c[1].d|$.é|$.1|a|$.|$[-1]|$[*]|$..a|$[a]|$ .a|$.a b|$[ 0]|$['a'|$[99999999999]|$.a[|$['a?']""".split("|") + [""]
GET_TYPES = "int|string|variant|array<int>|struct<a:int>|map<string,string>|map<int,int>|interval day|time|char(3)".split("|")
FIELD_TYPES = """boolean tinyint int bigint float double decimal(5,2) decimal(38,18) string binary date timestamp timestamp_ntz time variant array<int>
array<string> map<string,int> struct<a:int,b:string> array<struct<a:int,b:date>> map<string,array<int>>""".split() + ["interval day to second", "interval year to month"]
ROOT_TYPES = "a int, b string|array<int>|array<struct<a:int,b:string>>|map<string,int>|map<string,string>|variant|int|map<int,int>|a int not null|a int, A int|a int, _corrupt_record string|a char(3)".split("|")
ODD_VALUES = r"""NaN Infinity -Infinity +Infinity +INF -INF INF "Infinity" "-Infinity" "+Infinity" "+INF" "-INF" "inf" "1,000.5" "2020-1-2" "2020" "2020-10" "2020-10-27T01:02:03" "2020-10-27T01:02:03Z" "18562"
"2020-10-27T01:02" "2020-10-27T01:02:03GMT+01:00" "aGk" "a" "aGk=aGk=" "1-2" "1:2:3" "01:02" "01:02:03.123456789" 'single' [1,"x",3] {"a":"x","b":"y"} {"a":1,"a":2} [{"a":"x","b":"2020-01-01"},{"a":2}] {"k":[1,"x"],"l":[2]} 255 [1.0e2,1E2,-0,0.10,"\u00e9\/"]""".split()
ODD_VALUES += ['"2020-10-27 01:02:03"', '"1 02:03:04"', "\"INTERVAL '1-2' YEAR TO MONTH\"", "\"INTERVAL '1 02:03:04' DAY TO SECOND\"", '{ "a" : [ 1 , 2 ] }', '" 1.5"', '"aG k="', '" aGk= "']
READ_OPTIONS = [
    ("a date", {"dateFormat": "dd/MM/yyyy"}),
    ("a timestamp", {"timestampFormat": "dd/MM/yyyy HH:mm"}),
    ("a timestamp_ntz", {"timestampNTZFormat": "dd/MM/yyyy HH:mm"}),
    ("a timestamp", {"timeZone": "Asia/Tokyo"}),
    ("a time", {"timeFormat": "HH.mm"}),
    ("a int, bad string", {"columnNameOfCorruptRecord": "bad"}),
    ("a int", {"mode": "DROPMALFORMED"}),
    ("a int", {"allowSingleQuotes": "false"}),
    ("a double", {"allowNonNumericNumbers": "false"}),
]
OPTION_VALUES = ['"27/10/2020"', '"27/10/2020 01:02"', '"2020-10-27"', '"2020-10-27T01:02:03"', '"01.02"', "5", "NaN", '"NaN"', "'x'", '""']
WRITE_OPTIONS = [
    {"ignoreNullFields": "false"},
    {"pretty": "true"},
    {"dateFormat": "dd/MM/yyyy", "timestampFormat": "yyyy-MM-dd HH:mm:ss.SSSSSS", "timestampNTZFormat": "HH:mm", "timeFormat": "h:mm a"},
    {"timeZone": "Asia/Tokyo"},
]
WRITTEN_PATTERNS = """yyyy-MM-dd|y yy yyy yyyyy yyyyyy|G GG GGGG|M MM MMM MMMM|L LL LLL LLLL|d dd D DD DDD|E EE EEE EEEE|F|Q QQ QQQ QQQQ q qqqq|h hh K KK k kk H HH a|m mm s ss
S SS SSS SSSSSS SSSSSSSSS|X XX XXX XXXX XXXXX|x xx xxx xxxx xxxxx|Z ZZZ ZZZZ ZZZZZ|O OOOO|VV|g|G yyyy|'T'HH''mm 'o''clock'|yyyy[-MM[-dd]]|yyyy-MM-dd'T'HH:mm:ss.SSSXXX|é/😀|YYYY|ww|u|e|EEEEE|QQQQQ|MMMMM|FF|aa|ddd|A|n|B|b|yyyyyyy|'x|]|{|V|OO""".replace("\n", "|").split("|") + [""]
TIME_PATTERNS = "HH:mm:ss|HH.mm|H|h:mm a|hh:mm|HHmmss|HH:mm:ss.SSSSSS|HH:mm:ss.SSSSSSSSS|mm:ss|yyyy-MM-dd HH:mm|HH:mm XXX|HH[:mm]|kk:mm|HH:ww|HH:b|EEE".split("|")
BINARY_TEXT = ["", "6869", "abc", "ABCDEF", "0x12", "6 8", "xyz", "aGk=", "aGk", "aG k=", "aGk=\n", "a", "aA==", "aA=", "aA", "aGk==", "=", "====", "aGk=aGk=", "a-_b", "a+/b", "aA= =", "é", " ", "aGVs\r\nbG8=", "aGVs=", "aG\x1fk=", "aG\u2003k=", "aGk\u00a0"]
SCALAR_SOURCES = "boolean tinyint int bigint float double decimal(18,6) decimal(38,18) string binary date timestamp timestamp_ntz void array<int>".split()


def is_stable(field, value):
    """A time alone takes today's date. And where base64 lacks three characters, Spark reads on past the closing quote."""
    if field == "binary":
        return not (value[0] in "\"'" and re.fullmatch(r"(\s*[\w+/=]{4})*\s*[\w+/]", value[1:-1]))
    return not (field == "timestamp" and re.match(r'"\d+:', value))


def json_reading(inputs):
    texts = documents(inputs, 30) + JSON_BROKEN
    for name in ("parse_json", "try_parse_json"):
        yield name, "string", [], texts
        yield from ((name, source, [], inputs.of(source, "int")[:3]) for source in ("int", "binary", "array<int>", "void"))
    values = [text for text in documents(inputs, 15) if len(text) < 200] + ODD_VALUES
    for field in FIELD_TYPES:
        yield "from_json", "string", [f"a {field}, z int"], [f'{{"a":{value},"z":1}}' for value in values if is_stable(field, value)]
    roots = [text for text in texts if len(text) < 200] + ['[{"a":1}]', '[{"a":"x","b":"y"},{"a":2}]', '{"a":1,"b":', '{"a":"x","b":"y"}']
    for root in ROOT_TYPES:
        yield "from_json", "string", [root], roots
    for root in ROOT_TYPES[:6]:
        yield "from_json", "string", [root, {"mode": "FAILFAST"}], roots
    for schema, options in READ_OPTIONS:
        yield "from_json", "string", [schema, options], [f'{{"a":{value}}}' for value in OPTION_VALUES]
    yield "from_json", "int", ["a int"], [1]


def json_writing(inputs, variants):
    leaves = {source: inputs.of(source, "int")[:30] for source in SCALAR_SOURCES if source != "string"}
    leaves |= {source: inputs.of(source, "int") for source in ("interval day to second", "interval year to month", "map<int,string>")}
    leaves |= {"string": ["", 'a"\\/\b\f\n\r\t\x01\x1f\x7f\u2028é😀'], "variant": variants, "time(6)": times(inputs, 6), "time(9)": times(inputs, 9), "time(0)": times(inputs, 0)}
    for source, values in leaves.items():
        yield "to_json", f"struct<a:{source},z:int>", [], [[value, None] for value in [*values, None]]
        # Spark writes other keys as Java's own names for its objects.
        if not source.startswith(("void", "binary", "array", "map", "variant")):
            yield "to_json", f"map<{source},int>", [], [[[value, 1]] for value in values[:6]]
    yield "to_json", "variant", [], variants
    yield "to_json", "variant", [{"pretty": "true"}], variants[-12:]
    yield from (("to_json", source, [], []) for source in ("int", "string"))
    mixed = "struct<d:date,t:timestamp,n:timestamp_ntz,c:time,x:int,l:array<struct<a:int>>,m:map<string,array<int>>>"
    rows = [[18562, "1603760523123456", "1603760523123456", "46923456000000", None, [[1], [None], None], [["k", []], ["l", None], ["m", [1, 2]]]], [None] * 5 + [[], []]]
    yield from (("to_json", mixed, [options], rows) for options in WRITE_OPTIONS)


def variant_reading(inputs, variants):
    for name in ("variant_get", "try_variant_get"):
        yield from ((name, "variant", [path, "string"], variants[-30:]) for path in PATHS)
        yield from ((name, "variant", [path, target], variants) for target in GET_TYPES for path in ("$", "$.a"))
        yield name, "string", ["$", "int"], ["1"]


def epochs(inputs):
    for name in ("timestamp_seconds", "timestamp_millis", "timestamp_micros", "date_from_unix_date"):
        for source in SCALAR_SOURCES:
            yield name, source, [], inputs.of(source, "int")[:70]


def binaries(inputs):
    def draw():
        data = inputs.random.randbytes(inputs.random.randint(1, 7))
        return inputs.smudge(inputs.random.choice([data.hex(), base64.b64encode(data).decode()]))

    texts = inputs.mix(BINARY_TEXT, draw, 30)
    for name in ("to_binary", "try_to_binary"):
        yield from ((name, "string", format, texts) for format in ([], ["hex"], ["BASE64"], ["utf-8"], ["utf8"], ["nope"]))
        yield from ((name, source, [], inputs.of(source, "int")[:4]) for source in ("int", "binary", "array<int>"))


def clocks(inputs):
    instants = inputs.of("timestamp", "string")[:34]
    yield from (("date_format", "timestamp", [pattern], instants) for pattern in WRITTEN_PATTERNS)
    for source in ("date", "timestamp_ntz", "string", "int", "array<int>", "void"):
        yield "date_format", source, ["yyyy-MM-dd HH:mm XXX"], inputs.of(source, "timestamp")[:12]
    for pattern in ("HH:mm:ss.SSSSSSSSS", "h:mm a", "yyyy", "HH[ yyyy]", "HH XXX", "HH ww", "HH b"):
        yield "date_format", "time(9)", [pattern], times(inputs, 9)
    yield "to_time", "string", [], time_texts(inputs)
    yield from (("to_time", source, [], inputs.of(source, "int")[:3]) for source in ("int", "timestamp", "array<int>", "void"))
    yield "to_time", "time(9)", [], times(inputs, 9)
    for pattern in TIME_PATTERNS:
        texts = inputs.mix(["", "x", "24:00:00", "12:00"], lambda: inputs.smudge(write(inputs.moment(), pattern, inputs.random)), 14)
        yield "to_time", "string", [pattern], texts
    yield "to_date", "string", ["MMM yyyy"], ["ſep 2020", "SEP 2020", "auguſt 2020"]
    yield "to_date", "string", ["MMMM yyyy"], ["auguſt 2020", "APRİL 2020", "aprıl 2020", "ſeptember 2020", "Märch 2020"]


def calls(inputs, variants):
    yield from json_reading(inputs)
    yield from json_writing(inputs, variants)
    yield from variant_reading(inputs, variants)
    yield from epochs(inputs)
    yield from binaries(inputs)
    yield from clocks(inputs)
