package io.ratesmith.formula;

import io.ratesmith.internal.Internal;
import java.util.HashMap;
import java.util.Map;

/** How SQL and PMML write one of the {@link Functions}. It is only a description: the exports do the writing. */
@Internal
public sealed interface ExportForm {
    /** A function that SQL and PMML have too, and that takes any number. */
    static Spelled spelled(String sql, String pmml) {
        return new Spelled(sql, Map.of(), pmml, Domain.ANY, false);
    }

    /**
     * A function that SQL and PMML have too.
     *
     * @param sql its form, where {0} stands for the first argument; or the bare sign of an operator that can be chained
     * @param exceptions the forms of the databases that need another
     * @param pmml the name of PMML's function
     * @param domain where it has a value
     * @param givesInteger whether PMML's function gives an integer, with which a later division would be rounded
     */
    record Spelled(String sql, Map<Database, String> exceptions, String pmml, Domain domain, boolean givesInteger)
            implements ExportForm {
        /** With another form in one database. */
        public Spelled in(Database database, String form) {
            Map<Database, String> more = new HashMap<>(exceptions);
            more.put(database, form);
            return new Spelled(sql, Map.copyOf(more), pmml, domain, givesInteger);
        }

        Spelled on(Domain narrower) {
            return new Spelled(sql, exceptions, pmml, narrower, givesInteger);
        }

        Spelled wholeInPmml() {
            return new Spelled(sql, exceptions, pmml, domain, true);
        }

        /** Its form in a database. */
        public String sql(Database database) {
            return exceptions.getOrDefault(database, sql);
        }
    }

    /** A function that is written through others. In the definition, x and y stand for its arguments. */
    record Rewritten(String definition) implements ExportForm {
        /** The definition at the arguments of a call. */
        public Expression at(Expression.Call call) {
            return substitute(Expression.parse(definition), call);
        }

        private static Expression substitute(Expression part, Expression.Call call) {
            if (part instanceof Expression.Name name) {
                return call.argument(name.name().equals("x") ? 0 : 1);
            } else if (part instanceof Expression.Call inner) {
                Expression[] arguments = new Expression[inner.arguments().size()];
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = substitute(inner.argument(i), call);
                }
                return Expression.Call.of(inner.function(), arguments);
            }
            return part;
        }
    }

    /** A comparison, by its sign in SQL and its function in PMML. */
    record Compared(String sql, String pmml) implements ExportForm {}

    /** What each format builds from conditions, since it has no function that treats a missing value as R does. */
    enum Structure implements ExportForm {
        AS_IS,
        /** Its arguments name no column, so an export holds its value. */
        CONSTANT,
        LEAST,
        GREATEST,
        CHOICE,
        FIRST_PRESENT,
        ALL,
        ANY,
        NOT,
        AMONG,
        IS_MISSING
    }

    /** A function of dates, which each format computes from their days or their digits. */
    enum OfDates implements ExportForm {
        YEAR,
        MONTH,
        DAYS_BETWEEN,
        YEARS_BETWEEN
    }

    /** A function that reads its arguments as text, and gives text. */
    enum OfText implements ExportForm {
        PART,
        TRIMMED,
        UPPER_CASE,
        JOINED
    }

    /** Where a function has a value. Elsewhere a database would stop the query, so an export gives a missing number. */
    enum Domain {
        ANY,
        NOT_NEGATIVE,
        /** Above 0. At 0 the value is minus infinity, which a later bound or comparison can still use. */
        LOGARITHM,
        /** Where exp() neither overflows nor vanishes. */
        MODERATE_EXPONENT,
        /** A second argument other than 0. At 0 the value is infinite, with the sign of the first. */
        NONZERO_DIVISOR,
        /** A base and an exponent whose power is real, and does not overflow. */
        REAL_POWER
    }

    /** The dialects of SQL. */
    enum Database {
        STANDARD,
        POSTGRESQL,
        SQLITE,
        MYSQL,
        SPARK,
        SQLSERVER
    }
}
