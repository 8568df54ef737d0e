"""JSON documents and times of day, as inputs for the casts and the functions that take them."""

import json

JSON_SCALARS = r"""null true false 0 -0 1 -1 127 128 -129 32768 2147483648 9007199254740993 9223372036854775807 9223372036854775808
-9223372036854775808 1603756800 9223372036855 99999999999999999999999999999999999999 100000000000000000000000000000000000000 0.0 -0.0 0.5 1.50 100.00 -2.25 999.995 1e0 1e2 1.5E-3
1e400 1e-7 1e21 0.00000001 0.000000000000000000000000000000000000001 123456789.5 12345678.9 0.123456789 1234567890123456789.0 1603760523.1234569 1.0000000000000000000000000000000000000001
"" "x" "7" "1.5" "1e3" "300" "true" "NaN" "2020-10-27" "2020-10-27T01:02:03.5+01:00" "01:02:03.456" "aGk=" "Zoë😀" "a\"\\\/\b\f\n\r\t\u0001\u001f\u007f\u2028" "\ud83d" "[1]"
""".split() + ['" 7 "', '"' + "y" * 63 + '"', '"' + "y" * 64 + '"']
JSON_NESTED = r"""[] {} [1,null,300] ["1","x"] [[1],[],null] [1.50,true,{"a":1}] {"a":1} {"a":1,"b":"2"} {"b":[1,"x"],"a":1.50} {"A":1,"b":null} {"a":"x","c":3}
{"a":{"b":{"c":[1,{"d":2}]}}} [{"a":1,"b":"2020-10-27"},{"a":null},null,{"z":0}] {"1":1,"2":"3"} {"":0,"a.b":1,"a'b":2} {"é":1,"z":2,"😀":3,"\uffee":4} {"a":null} {"a":[]} {"a":300,"b":true}
""".split() + [json.dumps(list(range(257))), json.dumps({f"k{n}": n for n in range(260, 0, -1)})]
JSON_BROKEN = r"""|  | 1 |1 2|{"a":1} x|{"a":1}{"a":2}|[1]]|1x|truex|true x|"a"b|1,|{|[1,]|{"a":1,}|{"a":1,"a":2}|{"a":1,"a":1}|{'a':1}|{a:1}|NaN|Infinity|{"a":NaN}|01|1.|.5|+1|-|tru|nul|"\x"|/* c */1|x|{"a":01}|{"a":"1	2"}""".split("|")

TIME_TEXT = """00:00:00|23:59:59.999999999|1:2:3|01:02|1:2|01|1|12:30:45.5|12:30:45.|12:30:45.1234567891|12:30:45.123456|12:30:45,5|24:00:00|12:60:00|12:00:60|T01:02:03|T01|T1:2| T01:02:03|t01:02:03
 01:02:03 |001:02:03|01:02:|01:|:01|01:02.5|01:02:03Z|01:02:03+01:00|01:02:03 UTC|2020-10-27|2020-10-27 01:02:03|1:02 PM|1:02:03 am|12:00:00 AM|12:00:00PM|12:15:00.5 pm|0:30 AM|13:00 PM|1 PM|1:02  PM |1:02 P|PM|+01:02:03|-01:02:03||x|010203""".replace("\n", "|").split("|")
NANOS = [0, 1, 999, 1000, 10**6, 5 * 10**8, 127 * 10**9, 128 * 10**9, 3723456789012, 32768 * 10**9, 43200 * 10**9, 86399999999999]

# A variant that Spark reads and never makes.
UUID = "010000" + "50" + "00112233445566778899aabbccddeeff"


def document(inputs, depth=0):
    pick = inputs.random
    shape = pick.random() + depth * 0.25
    if shape < 0.35:
        keys = pick.sample(["a", "b", "c", "A", "1", "é"], pick.randint(0, 3))
        return "{" + ",".join(f'"{key}":{document(inputs, depth + 1)}' for key in keys) + "}"
    if shape < 0.55:
        return "[" + ",".join(document(inputs, depth + 1) for _ in range(pick.randint(0, 3))) + "]"
    number = f"{inputs.signed(pick.choice((8, 32, 70)))}{pick.choice(('', '', '.' + inputs.digits(12), 'e-2'))}"
    return pick.choice([number, number, f'"{number}"', pick.choice(JSON_SCALARS)])


def documents(inputs, count):
    return inputs.mix(JSON_SCALARS + JSON_NESTED, lambda: document(inputs), count)


def time_texts(inputs):
    def draw():
        pick = inputs.random
        clock = f"{pick.randrange(25):0{pick.randint(1, 2)}}:{pick.randrange(61):02}"
        rest = pick.choice(["", f":{pick.randrange(61):02}", f":{pick.randrange(60):02}.{inputs.digits(10)}"])
        return inputs.smudge(clock + rest + pick.choice(["", "", "", " PM", "am"]))

    return inputs.mix(TIME_TEXT, draw, 60)


def times(inputs, precision):
    unit = 10 ** (9 - precision)
    nanos = inputs.mix(NANOS, lambda: inputs.random.randrange(86400 * 10**9), 8)
    return list(dict.fromkeys(str(count // unit * unit) for count in nanos))
