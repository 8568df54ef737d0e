schema: >
  id BIGINT NOT NULL, country CHAR(2), amount DECIMAL(12,2), share DECIMAL(3,2), paid BOOLEAN, ordered DATE, shipped DATE,
  opens TIME(0), tags ARRAY<STRING>, address STRUCT<zip: STRING>, token BINARY, details VARIANT
detect: false
read: { delimiter: ";", skipLines: 1, skipFooter: 1, comment: "#", blankRows: skip }
trim: true
onInvalid: reject
columns:
  id: { from: [order_id, Order No], unique: true }
  country: { in: [DE, FR, US] }
  amount: { symbols: [$], accounting: true, groupSeparator: ",", min: -100, required: true }
  share: { percent: true, max: 0.5, onViolation: warn }
  paid: { trueValues: [ja], falseValues: [nein], ifNull: false }
  ordered: { format: [yyyy-MM-dd, MM/dd/yyyy], epoch: excel }
  tags: { split: "|", maxLength: 3 }
  address.zip: { from: Postcode, pattern: '^\d{5}$' }
  token: { parse: hex }
  details: { parse: json }
checks:
  shipped_after_order: shipped >= ordered
rowCount: { min: 1 }
