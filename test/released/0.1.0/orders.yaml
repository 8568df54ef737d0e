# yaml-language-server: $schema=../contract.schema.json
schema: >
  id BIGINT NOT NULL,
  customer VARCHAR(40),
  ordered DATE,
  quantity SMALLINT,
  unit_price DECIMAL(9,2),
  paid BOOLEAN,
  currency STRING NOT NULL
match: loose
nullValues: [n/a]
columns:
  id: { from: Order No }
  currency: { default: EUR }
