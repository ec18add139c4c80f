CREATE TABLE IF NOT EXISTS shop.orders (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key VARCHAR(20) NOT NULL UNIQUE ON CONFLICT REPLACE,
    date TIMESTAMP WITH TIME ZONE DEFAULT NULL,
    price DECIMAL(8, 2) CHECK (price >= 0),
    gross DOUBLE PRECISION GENERATED ALWAYS AS (price * 1.2) STORED,
    CONSTRAINT buyer FOREIGN KEY (key) REFERENCES people (key) ON DELETE SET NULL
) STRICT, WITHOUT ROWID;

INSERT OR IGNORE INTO orders (key, price) VALUES ('it''s', 1 + 2 * 3), (?1, :price)
ON CONFLICT (key) DO UPDATE SET price = excluded.price RETURNING *;

/* Who spent the most, and when? */
WITH recent AS NOT MATERIALIZED (SELECT * FROM orders WHERE date BETWEEN $from AND $to)
SELECT DISTINCT p.*, count(*) AS rows, CAST(r.price AS INT) first,
    sum(price) FILTER (WHERE price > 0) OVER (
        PARTITION BY key ORDER BY date ROWS BETWEEN 3 PRECEDING AND CURRENT ROW EXCLUDE TIES
    ),
    CASE WHEN p."full name" IS NOT NULL THEN 'known' ELSE 'unknown' END
FROM people p LEFT OUTER JOIN recent r ON r.key = p.key -- Some have bought nothing.
WHERE p.zone NOT IN (SELECT zone FROM closed) AND NOT EXISTS (SELECT 1) OR text LIKE 'a%'
GROUP BY p.key HAVING count(DISTINCT r.id) > 1
UNION ALL SELECT 1
ORDER BY 2 DESC NULLS LAST LIMIT 10 OFFSET 20;
