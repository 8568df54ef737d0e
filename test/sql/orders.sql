-- Reads a table or view named source, with these columns:
--   id string
--   price string
--   day string
--   items array<struct<qty:double,gift:boolean>>

SET TIME ZONE 'UTC';

-- The rows that conform.
WITH judged AS (
  SELECT
    *,
    -- id: STRING to BIGINT
    IF(`id` IN ('NA'), NULL, `id`) AS _id_given,
    try_cast(IF(
      contains(_id_given, '.'),
      regexp_replace(_id_given, r'((?<=\d)\.0*|\.(?=0))(?=0*[\x00- \x7f]*\z)', ''),
      _id_given
    ) AS BIGINT) AS _id_value,
    CASE WHEN _id_given IS NULL THEN NULL WHEN _id_value IS NULL THEN 'CAST_INVALID_INPUT' END AS _id_error,
    -- price: STRING to DECIMAL(9,2)
    IF(`price` IN ('NA'), NULL, `price`) AS _price_given,
    regexp_replace(_price_given, r'^[\x00- ]+|[\x00- ]+\z', '') AS _price_bare,
    IF(_price_bare NOT RLIKE r'^[+-]?[^\.]*\z', '', replace(_price_bare, ',', '.')) AS _price_text,
    try_cast(_price_text AS DECIMAL(9,2)) AS _price_value,
    IF(
      length(_price_text) = octet_length(_price_text), _price_text,
      array_join(transform(split(_price_text, ''), _char -> coalesce(string(try_cast(_char AS DECIMAL(1,0))), _char)), '')
    ) AS _price_ascii,
    CASE
      WHEN _price_given IS NULL THEN NULL
      WHEN _price_value IS NOT NULL THEN NULL
      WHEN try_cast(_price_text AS DECIMAL(38,0)) IS NOT NULL THEN 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION'
      WHEN _price_ascii RLIKE r'^[\x00- ]*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,9})?[\x00- ]*\z' THEN 'NUMERIC_OUT_OF_SUPPORTED_RANGE'
      ELSE 'CAST_INVALID_INPUT'
    END AS _price_error,
    -- day: STRING to DATE
    IF(`day` IN ('NA'), NULL, `day`) AS _day_given,
    try_add(try_to_timestamp(_day_given, 'dd.MM.yyyy'), INTERVAL '0' SECOND) AS _day_parsed,
    try_cast(_day_parsed AS TIMESTAMP_NTZ) AS _day_local,
    try_cast(_day_parsed AS DATE) AS _day_value,
    CASE
      WHEN _day_given IS NULL THEN NULL
      WHEN _day_value IS NULL THEN 'CANNOT_PARSE_TIMESTAMP'
      WHEN year(_day_local) > 9999 AND _day_given NOT RLIKE r'\+\d{5}'
      OR year(_day_local) < 1 AND _day_given RLIKE r'^\d+$' THEN 'CANNOT_PARSE_TIMESTAMP'
    END AS _day_error
  FROM source
)
SELECT
  _id_value AS `id`,
  _price_value AS `price`,
  _day_value AS `day`,
  transform(
    `items`,
    _items_item -> transform(
      array(try_cast(_items_item.`qty` AS INT)),
      _items_element_qty_value -> IF(_items_item IS NULL, NULL, named_struct('qty', _items_element_qty_value))
    )[0]
  ) AS `items`,
  'Ada\'s' AS `shop`
FROM judged
WHERE
  assert_true(current_timezone() IN ('UTC', 'Etc/UTC'), 'Set the time zone to UTC first.') IS NULL
  AND (
    SELECT assert_true(
      count_if(
        _id_error IS NOT NULL
        OR _id_given IS NULL
        OR _price_error IS NOT NULL
        OR _day_error IS NOT NULL
        OR exists(
          `items`,
          _items_item -> transform(
            array(try_cast(_items_item.`qty` AS INT)),
            _items_element_qty_value -> transform(
              array(
                CASE
                  WHEN _items_item.`qty` IS NULL THEN NULL
                  WHEN _items_element_qty_value IS NULL THEN 'CAST_OVERFLOW'
                END
              ),
              _items_element_qty_error -> _items_element_qty_error IS NOT NULL
            )[0]
          )[0]
        ) IS TRUE
      ) / greatest(count(*), 1) <= 0.05,
      'More rows were rejected than maxRejects allows.'
    ) IS NULL FROM judged
  )
  AND NOT (
    _id_error IS NOT NULL
    OR _id_given IS NULL
    OR _price_error IS NOT NULL
    OR _day_error IS NOT NULL
    OR exists(
      `items`,
      _items_item -> transform(
        array(try_cast(_items_item.`qty` AS INT)),
        _items_element_qty_value -> transform(
          array(
            CASE
              WHEN _items_item.`qty` IS NULL THEN NULL
              WHEN _items_element_qty_value IS NULL THEN 'CAST_OVERFLOW'
            END
          ),
          _items_element_qty_error -> _items_element_qty_error IS NOT NULL
        )[0]
      )[0]
    ) IS TRUE
  );

-- The other rows, each with all that is wrong in it.
WITH judged AS (
  SELECT
    *,
    -- id: STRING to BIGINT
    IF(`id` IN ('NA'), NULL, `id`) AS _id_given,
    try_cast(IF(
      contains(_id_given, '.'),
      regexp_replace(_id_given, r'((?<=\d)\.0*|\.(?=0))(?=0*[\x00- \x7f]*\z)', ''),
      _id_given
    ) AS BIGINT) AS _id_value,
    CASE WHEN _id_given IS NULL THEN NULL WHEN _id_value IS NULL THEN 'CAST_INVALID_INPUT' END AS _id_error,
    -- price: STRING to DECIMAL(9,2)
    IF(`price` IN ('NA'), NULL, `price`) AS _price_given,
    regexp_replace(_price_given, r'^[\x00- ]+|[\x00- ]+\z', '') AS _price_bare,
    IF(_price_bare NOT RLIKE r'^[+-]?[^\.]*\z', '', replace(_price_bare, ',', '.')) AS _price_text,
    try_cast(_price_text AS DECIMAL(9,2)) AS _price_value,
    IF(
      length(_price_text) = octet_length(_price_text), _price_text,
      array_join(transform(split(_price_text, ''), _char -> coalesce(string(try_cast(_char AS DECIMAL(1,0))), _char)), '')
    ) AS _price_ascii,
    CASE
      WHEN _price_given IS NULL THEN NULL
      WHEN _price_value IS NOT NULL THEN NULL
      WHEN try_cast(_price_text AS DECIMAL(38,0)) IS NOT NULL THEN 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION'
      WHEN _price_ascii RLIKE r'^[\x00- ]*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,9})?[\x00- ]*\z' THEN 'NUMERIC_OUT_OF_SUPPORTED_RANGE'
      ELSE 'CAST_INVALID_INPUT'
    END AS _price_error,
    -- day: STRING to DATE
    IF(`day` IN ('NA'), NULL, `day`) AS _day_given,
    try_add(try_to_timestamp(_day_given, 'dd.MM.yyyy'), INTERVAL '0' SECOND) AS _day_parsed,
    try_cast(_day_parsed AS TIMESTAMP_NTZ) AS _day_local,
    try_cast(_day_parsed AS DATE) AS _day_value,
    CASE
      WHEN _day_given IS NULL THEN NULL
      WHEN _day_value IS NULL THEN 'CANNOT_PARSE_TIMESTAMP'
      WHEN year(_day_local) > 9999 AND _day_given NOT RLIKE r'\+\d{5}'
      OR year(_day_local) < 1 AND _day_given RLIKE r'^\d+$' THEN 'CANNOT_PARSE_TIMESTAMP'
    END AS _day_error
  FROM source
)
SELECT
  named_struct('id', `id`, 'price', `price`, 'day', `day`, 'items', `items`) AS `values`,
  array_compact(
    concat(
      array(
        IF(_id_error IS NOT NULL,
          named_struct('column', 'id', 'code', _id_error, 'value', _id_given, 'message', 'The value does not fit BIGINT.'), NULL),
        IF(_id_given IS NULL,
          named_struct('column', 'id', 'code', 'NOT_NULL_ASSERT_VIOLATION', 'value', CAST(NULL AS STRING), 'message', 'The value is null, but the column is NOT NULL.'), NULL),
        IF(_price_error IS NOT NULL,
          named_struct('column', 'price', 'code', _price_error, 'value', _price_given, 'message', 'The value does not fit DECIMAL(9,2).'), NULL),
        IF(_day_error IS NOT NULL,
          named_struct('column', 'day', 'code', _day_error, 'value', _day_given, 'message', 'The value does not fit DATE in the format dd.MM.yyyy.'), NULL)
      ),
      coalesce(
        transform(
          `items`,
          _items_item -> transform(
            array(try_cast(_items_item.`qty` AS INT)),
            _items_element_qty_value -> transform(
              array(
                CASE
                  WHEN _items_item.`qty` IS NULL THEN NULL
                  WHEN _items_element_qty_value IS NULL THEN 'CAST_OVERFLOW'
                END
              ),
              _items_element_qty_error -> IF(_items_element_qty_error IS NOT NULL,
                named_struct('column', 'items.element.qty', 'code', _items_element_qty_error, 'value', try_cast(_items_item.`qty` AS STRING), 'message', 'The value does not fit INT.'), NULL)
            )[0]
          )[0]
        ),
        array()
      )
    )
  ) AS errors
FROM judged
WHERE
  assert_true(current_timezone() IN ('UTC', 'Etc/UTC'), 'Set the time zone to UTC first.') IS NULL
  AND (
    _id_error IS NOT NULL
    OR _id_given IS NULL
    OR _price_error IS NOT NULL
    OR _day_error IS NOT NULL
    OR exists(
      `items`,
      _items_item -> transform(
        array(try_cast(_items_item.`qty` AS INT)),
        _items_element_qty_value -> transform(
          array(
            CASE
              WHEN _items_item.`qty` IS NULL THEN NULL
              WHEN _items_element_qty_value IS NULL THEN 'CAST_OVERFLOW'
            END
          ),
          _items_element_qty_error -> _items_element_qty_error IS NOT NULL
        )[0]
      )[0]
    ) IS TRUE
  );
