package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * Runs a study's query, and streams its rows into columns. Only this class sees the password. No exception of a driver
 * leaves it, not even as a cause, since a driver may quote what it was given.
 */
public final class QueryReader {
    private static final int ROWS_PER_FETCH = 10_000;
    private static final String HIDDEN = "(password)";

    private final Query query;
    private final String password = Objects.toString(System.getenv(Query.PASSWORD_VARIABLE), "");

    private QueryReader(Query query) {
        this.query = query;
    }

    public static Table read(Query query, ClassLoader drivers, ReadSettings settings) {
        Grid grid = new QueryReader(query).cells(drivers);
        if (grid.table().rowCount() == 0) {
            throw new InputException(Reason.NO_ROWS, query.place(), "the query gives no rows", "Check its conditions");
        }
        Respelling respelling = new Respelling(grid, settings);
        settings.report(grid.source().name(), respelling.findings());
        return respelling.table();
    }

    private Grid cells(ClassLoader drivers) {
        Driver driver = driver(drivers);
        Properties account = new Properties();
        query.user()
                .or(() -> Optional.ofNullable(System.getenv(Query.USER_VARIABLE)))
                .ifPresent(user -> account.setProperty("user", user));
        if (!password.isEmpty()) {
            account.setProperty("password", password);
        }
        boolean connected = false;
        try (Connection connection = driver.connect(query.url(), account)) {
            connected = true;
            return run(connection);
        } catch (SQLException | RuntimeException | LinkageError failure) {
            if (connected) {
                throw refusal(
                        Reason.BAD_SETTING,
                        "the query failed",
                        failure,
                        "Try it in the database's own client. It may only read");
            }
            throw refusal(
                    Reason.FILE_ACCESS,
                    "there is no connection to " + query.name(),
                    failure,
                    "Check the address, `user`, and the environment variable " + Query.PASSWORD_VARIABLE
                            + (password.isEmpty() ? ", which is not set" : ""));
        }
    }

    // DriverManager would offer only the drivers that Ratesmith's own class loader sees.
    private Driver driver(ClassLoader drivers) {
        try {
            for (Driver driver : ServiceLoader.load(Driver.class, drivers)) {
                if (driver.acceptsURL(query.url())) {
                    return driver;
                }
            }
        } catch (SQLException | RuntimeException | LinkageError | ServiceConfigurationError failure) {
            throw refusal(
                    Reason.PLUGIN, "a JDBC driver cannot be loaded", failure, "Check its jar, and those that it needs");
        }
        throw new InputException(
                Reason.PLUGIN,
                query.place(),
                withoutPassword("no JDBC driver takes " + query.name()),
                "Check the address. Put the database's driver jar into a folder, and name that with `plugins`");
    }

    private Grid run(Connection connection) throws SQLException {
        try {
            connection.setReadOnly(true);
        } catch (SQLException notOffered) {
            LoggerFactory.getLogger(QueryReader.class).debug("the driver has no read-only mode");
        }
        // PostgreSQL streams only within a transaction. It is never committed.
        boolean inTransaction = connection.getMetaData().supportsTransactions();
        if (inTransaction) {
            connection.setAutoCommit(false);
        }
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(ROWS_PER_FETCH);
            try (ResultSet rows = statement.executeQuery(query.sql())) {
                return collect(rows);
            }
        } finally {
            if (inTransaction && !connection.isClosed()) {
                connection.rollback();
            }
        }
    }

    // The hash is that of the labels and the cells, in the order in which they came.
    private Grid collect(ResultSet rows) throws SQLException {
        int width = rows.getMetaData().getColumnCount();
        List<ObjectColumn> cells =
                Stream.generate(ObjectColumn::new).limit(width).toList();
        List<String> labels = new ArrayList<>();
        for (int i = 1; i <= width; i++) {
            labels.add(rows.getMetaData().getColumnLabel(i));
        }
        MessageDigest digest = Payload.sha256();
        labels.forEach(label -> add(digest, label));
        while (rows.next()) {
            for (int i = 0; i < width; i++) {
                Object value = rows.getObject(i + 1);
                if (!(value instanceof Number || value instanceof Comparable || value == null)) {
                    // Large texts, arrays and a driver's own types need not print as their values.
                    value = rows.getString(i + 1);
                }
                cells.get(i).add(value);
                add(digest, Objects.toString(value, ""));
            }
        }
        List<RawColumn> columns = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            Column column = cells.get(i).finish(labels.get(i));
            columns.add(RawColumn.of(column, column.storage()));
        }
        Source source = new Source(withoutPassword(query.name()), HexFormat.of().formatHex(digest.digest()));
        return new Grid(columns, source, row -> row + 1, Grid.Format.TYPED);
    }

    private static void add(MessageDigest digest, String cell) {
        digest.update(cell.getBytes(StandardCharsets.UTF_8));
        digest.update((byte) 0);
    }

    private InputException refusal(Reason reason, String cause, Throwable failure, String remedy) {
        String said = Objects.toString(failure.getMessage(), failure.getClass().getName());
        String line = withoutPassword(cause + ": " + said).strip().replaceAll("\\s+", " ");
        return new InputException(reason, query.place(), Words.printable(line.replaceFirst("\\.$", "")), remedy);
    }

    private String withoutPassword(String text) {
        return password.isEmpty()
                ? text
                : text.replace(password, HIDDEN).replace(URLEncoder.encode(password, StandardCharsets.UTF_8), HIDDEN);
    }
}
