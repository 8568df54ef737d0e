"""Chosen inputs for Spark's CSV and JSON readers."""


def text_cases():
    """Yields (name, format, text, DDL or None, options)."""

    def csv(name, text, ddl=None, **options):
        return name, "csv", text, ddl, {"header": "true", **({} if ddl else {"inferSchema": "true"}), **options}

    def jsonl(name, text, ddl=None, **options):
        return name, "json", text, ddl, options

    for name, values in {
        "int": "1|-2|+3|2147483647",
        "long": "1|2147483648",
        "beyond-long": "1|9223372036854775808",
        "beyond-decimal": "1|" + "9" * 39,
        "long-then-beyond": "2147483648|9223372036854775808",
        "double": "1.5|-.5|2.",
        "int-double": "1|2.5",
        "beyond-long-double": "9223372036854775808|0.5",
        "exponent": "1e3|2.5E-2",
        "exponent-whole": "1e3|2E2",
        "exponent-zero": "1e0|1.5e1",
        "not-finite": "NaN|Inf|-Inf",
        "infinity": "Infinity|1",
        "nan-lower": "nan|1",
        "suffix": "1d|2f",
        "hex": "0x1F|0x20",
        "thousands": '"1,000"|"2,500"',
        "leading-zeros": "007|010|-00",
        "padded": " 1|2 ",
        "boolean": "true|FALSE|True",
        "yes-no": "yes|no",
        "boolean-int": "true|1",
        "int-string": "1|x",
        "null-word": "1|null|NULL",
        "with-empty": '1||""',
        "date": "2024-02-29|1999-12-31",
        "date-short": "2024-2-9|2024-03-01",
        "date-invalid": "2023-02-29",
        "year-month": "2024-02|2024-03",
        "date-slashes": "2024/02/29",
        "timestamp": "2024-02-29 12:34:56|2024-02-29T01:02:03.123456",
        "timestamp-zone": "2024-02-29T12:34:56Z|2024-02-29T12:34:56+05:30",
        "timestamp-minutes": "2024-02-29 12:34",
        "timestamp-nanos": "2024-02-29 12:34:56.123456789",
        "date-timestamp": "2024-02-29|2024-02-29 12:34:56",
        "timestamp-date": "2024-02-29 12:34:56|2024-02-29",
        "day-first": "29/02/2024 12:34|01/03/2024 08:00",
        "date-int": "2024-02-29|2024",
        "int-date": "2024|2024-02-29",
        "all-empty": "|",
    }.items():
        yield csv(f"infer-{name}", "k,v\n" + "".join(f"r{n},{value}\n" for n, value in enumerate(values.split("|"))))
    yield csv("infer-off", "a,b\n1,true\n", inferSchema="false")
    yield csv("infer-null-value", "a,b\n1,NA\nNA,\n", nullValue="NA")
    yield csv("infer-date-format", "a\n29/02/2024\n", dateFormat="dd/MM/yyyy")
    yield csv("infer-timestamp-format", "a\n29/02/2024 12:34\n", timestampFormat="dd/MM/yyyy HH:mm")
    yield csv("header-duplicate", "a,b,a\n1,2,3\n")
    yield csv("header-duplicate-case", "a,A\n1,2\n")
    yield csv("header-empty", ',b,""\n1,2,3\n')
    yield csv("header-spaces-dots", "a b, c,d.e\n1,2,3\n")
    yield csv("header-false", "1,x\n2,y\n", header="false")
    yield csv("header-only", "a,b\n")
    yield csv("header-repeated", "a,b\n1,2\na,b\n3,4\n")
    yield csv("empty-file", "")
    yield csv("ragged", "a,b\n1\n2,3,4\n")
    yield csv("blank-lines-crlf-bom", "\ufeffa,b\r\n\r\n1,2\r\n  \r\n3,4")
    yield csv("quotes", 'a,b\n"x,y","1"\n"p\\"q",2\n"r""s",3\n')
    yield csv("quotes-doubled", 'a\n"r""s"\n', escape='"')
    yield csv("quoted-newline", 'a,b\n"x\ny",1\n')
    yield csv("quoted-newline-multiline", 'a,b\n"x\ny",1\n', multiLine="true")
    yield csv("separator", "a;b\n1,5;2\n", sep=";")

    yield csv("schema-positional", "b,a\n1,2\n", "a int, b string")
    yield csv("schema-header-checked", "b,a\n1,2\n", "a int, b string", enforceSchema="false")
    yield csv("schema-header-false", "a,b\n1,2\n", "a int, b string", header="false")
    yield csv("schema-not-null", "a,b\n,x\n", "a int not null, b string not null")
    yield csv("schema-null-value", 'a,b\nNA,NA\n,\n1,""\n', "a int, b string", nullValue="NA")
    yield csv("schema-date-format", "a\n29/02/2024\n2024-02-29\n31/02/2024\n", "a date", dateFormat="dd/MM/yyyy")
    yield csv(
        "schema-timestamp-format",
        "a\n29/02/2024 12:34\n2024-02-29 12:34:00\n",
        "a timestamp",
        timestampFormat="dd/MM/yyyy HH:mm",
    )
    yield csv(
        "schema-timestamp-format-ntz",
        "a\n29/02/2024 12:34\n2024-02-29 12:34:00\n",
        "a timestamp_ntz",
        timestampFormat="dd/MM/yyyy HH:mm",
    )
    yield csv(
        "schema-moments",
        "a,b,c\n2024-2-9,2024-02-29,2024-02-29\n" + ",".join(["2024-02-29T12:00:00+01:00"] * 3) + "\n",
        "a date, b timestamp, c timestamp_ntz",
    )
    yield csv(
        "schema-numbers",
        'a,b,c,d\n127,1.005,0.1,TRUE\n128,"1,000.5",1e50,1\n 1,10000,Inf,t\n1.0,1e2, 2 , true\n',
        "a tinyint, b decimal(6,2), c float, d boolean",
    )
    yield csv("schema-array", "a\n1\n", "a array<int>")
    yield csv("schema-corrupt-column", "a,b\n1,x\nbad,y\n2\n", "a int, b string, _corrupt_record string")
    for mode in ("PERMISSIVE", "DROPMALFORMED", "FAILFAST"):
        yield csv(f"schema-bad-value-{mode.lower()}", "a,b\n1,x\nbad,y\n", "a int, b string", mode=mode)
        yield csv(f"schema-fewer-{mode.lower()}", "a,b,c\n1,x,9\n", "a int, b string", mode=mode)
        yield csv(f"schema-more-{mode.lower()}", "a,b\n1,x\n", "a int, b string, c int", mode=mode)
        yield jsonl(
            f"schema-bad-value-{mode.lower()}",
            '{"a":1,"b":"x"}\n{"a":"bad","b":"y"}\n{"a":\n',
            "a int, b string",
            mode=mode,
        )
        yield jsonl(f"infer-malformed-{mode.lower()}", '{"a":1}\n{"a":\n', mode=mode)

    for name, values in {
        "int": "1|-2",
        "beyond-long": "1|9223372036854775808",
        "beyond-decimal": "9" * 39,
        "int-double": "1|2.5",
        "exponent": "1e3",
        "not-finite": "NaN|-Infinity",
        "boolean": "true|null",
        "mixed": '1|1.50|true|"x"',
        "all-null": "null|null",
        "empty-string-int": '""|1',
        "leading-zeros": "007|1",
        "date": '"2024-02-29"',
        "timestamp": '"2024-02-29T12:34:56Z"',
        "nested": '{"z":1,"b":{"c":[1]}}|{"a":"x"}|null',
        "empty-object": "{}",
        "empty-array": "[]",
        "array-widens": "[1,null]|[2.5]|[]",
        "array-mixed": '[1,"x",{"k": 2}]',
        "array-of-objects": '[{"y":1},{"x":true}]',
        "object-scalar": '{"k": 1}|2|[3]',
    }.items():
        yield jsonl(f"infer-{name}", "".join(f'{{"k":{n},"v":{value}}}\n' for n, value in enumerate(values.split("|"))))
    yield jsonl("infer-timestamp-on", '{"a":"2024-02-29T12:34:56Z","b":"2024-02-29"}\n', inferTimestamp="true")
    yield jsonl("infer-missing-keys", '{"b":1,"Z":2}\n\n{"a":"x","_c":3}\n{}\n')
    yield jsonl("infer-duplicate-key", '{"a":1,"a":2}\n')
    yield jsonl("infer-keys-differ-in-case", '{"a":1}\n{"A":2}\n')
    yield jsonl("infer-top-array", '[{"a":1},{"a":2}]\n')
    yield jsonl("infer-multiline", '[\n {"a": 1},\n {"a": 2}\n]\n', multiLine="true")
    yield jsonl("schema-by-name", '{"b":"x","a":1,"extra":0}\n{"A":2}\n', "a int not null, b string, c date")
    yield jsonl(
        "schema-scalars",
        '{"a":"1","b":1.50,"c":"1.5","d":"true"}\n{"a":1.0,"b":{"k": [1]},"c":1.255,"d":true}\n',
        "a int, b string, c decimal(5,2), d boolean",
    )
    yield jsonl(
        "schema-nested",
        '{"m":{"k":1},"s":{"x":1,"y":"p"},"l":[1]}\n{"m":{"k":"x"},"s":{"x":"bad","y":"q"},"l":[1,"x"]}\n',
        "m map<string,int>, s struct<x:int,y:string>, l array<int>",
    )
    yield jsonl(
        "schema-formats",
        '{"d":"29/02/2024","t":"29/02/2024 12:34","b":"AP8="}\n{"t":1700000000}\n',
        "d date, t timestamp, b binary",
        dateFormat="dd/MM/yyyy",
        timestampFormat="dd/MM/yyyy HH:mm",
    )
