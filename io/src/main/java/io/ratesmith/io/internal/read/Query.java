package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A study's query of a database. It holds no password, and touches no class of JDBC.
 *
 * @param role what its rows are to the study, such as "claims"
 * @param place where it stands in the study
 */
public record Query(String url, String sql, Optional<String> user, String role, Place place) {
    static final String PASSWORD_VARIABLE = "RATESMITH_JDBC_PASSWORD";
    static final String USER_VARIABLE = "RATESMITH_JDBC_USER";

    private static final String SECRET_NAME = "(pass(word|wd|phrase)?\\d?|pwd|secret|token|(api|access|account)_?key)";
    private static final Pattern SECRET_KEY = Pattern.compile("(?is).*" + SECRET_NAME + "\\s*([=:].*)?");
    // As a property, as //user:password@host, and as Oracle's user/password@host.
    private static final Pattern SECRET_IN_URL = Pattern.compile(
            "(?i)" + SECRET_NAME + "\\s*(=|%3D)|//[^/@:;?]*:(?!\\d+[/;?])[^@]*@|^jdbc:[\\w:]+:[^/@:]+/[^@]+@");

    public static Query load(Node saved, String role) {
        Optional<String> url = saved.find("jdbc").map(Node::asText);
        Optional<String> user = saved.find("user").map(Node::asSpelled);
        if (saved.asFields().keySet().stream().anyMatch(SECRET_KEY.asMatchPredicate())
                || url.filter(SECRET_IN_URL.asPredicate()).isPresent()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    saved.location(),
                    "a password is written here, where every reader of the study can see it",
                    "Take it out, and put it into the environment variable " + PASSWORD_VARIABLE
                            + ". Give the account as `user`");
        }
        saved.allowOnly(List.of("jdbc", "query", "user"));
        if (!saved.get("jdbc").asText().startsWith("jdbc:")) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    saved.get("jdbc").location(),
                    "this is no JDBC address",
                    "Write one such as jdbc:postgresql://host:5432/database");
        }
        return new Query(url.orElseThrow(), saved.get("query").asText(), user, role, saved.location());
    }

    /** How messages and saved files name its rows: by the address without any properties. */
    String name() {
        return url.split("[?;]", 2)[0] + " (" + role + ")";
    }
}
