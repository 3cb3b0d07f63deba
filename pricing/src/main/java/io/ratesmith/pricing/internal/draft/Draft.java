package io.ratesmith.pricing.internal.draft;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.FirstStudy;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.pricing.internal.survey.Survey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A study while it is being guessed: its keys so far, the reasons for them, and the columns that have found a use. */
final class Draft {
    final Survey policies;
    final Map<String, Node> period = new LinkedHashMap<>();
    final Map<String, Node> claims = new LinkedHashMap<>();

    private final Map<String, Node> settings = new LinkedHashMap<>();
    private final Map<String, Node> derived = new LinkedHashMap<>();
    private final List<String> conditions = new ArrayList<>();
    private final List<FirstStudy.Guess> guesses = new ArrayList<>();
    private final Set<String> taken = new HashSet<>();

    /** The years of cover of a row, as a column's name or an expression. */
    String exposure = "1";

    /** The column that tells one policy from another. */
    Optional<Profile> policyKey;

    /** The cost of each claim as read, or of each policy's average one. Empty if no cost is known. */
    double[] claimSizes = new double[0];

    /** The cost of all claims as read. */
    double costAsRead;

    /** The number of claims as a formula writes it, in a study that knows no cost. */
    String countAlone = Claims.COUNT;

    Draft(Survey policies) {
        this.policies = policies;
        this.policyKey = policies.policyKey();
    }

    /** Records a guess that the cells bear out. */
    void say(String key, String text) {
        guesses.add(new FirstStudy.Guess(key, text, false));
    }

    /** Records a guess that only the user can confirm, and that changes the premiums if it is wrong. */
    void ask(String key, String text) {
        guesses.add(new FirstStudy.Guess(key, text, true));
    }

    void set(String key, Node value) {
        settings.put(key, value);
    }

    /** Keeps a column out of the rating variables, since it has another use. */
    void take(Profile column) {
        taken.add(column.name());
    }

    boolean isTaken(Profile column) {
        return taken.contains(column.name());
    }

    /** Adds a column to the policies, and returns its name: the wanted one, if that is free. */
    String derive(String wanted, String expression) {
        String name = freeName(wanted, other -> policies.table().has(other) || derived.containsKey(other));
        derived.put(name, Node.of(expression));
        return name;
    }

    static String freeName(String wanted, Predicate<String> isUsed) {
        String name = wanted;
        for (int number = 2; isUsed.test(name); number++) {
            name = wanted + "_" + number;
        }
        return name;
    }

    /** Narrows the study to the policies that meet a condition. */
    void require(String condition) {
        conditions.add(condition);
    }

    static Node fields(Map<String, Node> values) {
        Node.Builder fields = Node.builder();
        values.forEach(fields::put);
        return fields.build();
    }

    static String percent(double share) {
        return Numerals.rounded(100 * share, 2) + "%";
    }

    static String names(Stream<Profile> columns) {
        return Words.list(columns.map(Profile::quoted).toList());
    }

    /** The study with these terms. */
    FirstStudy with(String frequencyTerms, String severityTerms) {
        Node.Builder keys = Node.builder().putAll(fields(settings));
        Map.of("period", period, "derive", derived, "claims", claims).forEach((key, values) -> {
            if (!values.isEmpty()) {
                keys.put(key, fields(values));
            }
        });
        if (!conditions.isEmpty()) {
            keys.put("where", String.join(" & ", conditions));
        }
        Node.Builder models = Node.builder();
        if (claims.isEmpty()) {
            models.put("pure_premium", model(countAlone + " ~ " + frequencyTerms, "poisson", exposure));
        } else {
            models.put("frequency", model(Claims.COUNT + " ~ " + frequencyTerms, "poisson", exposure));
            models.put("severity", model(Claims.AMOUNT + " ~ " + severityTerms, "gamma", Claims.COUNT));
        }
        return new FirstStudy(keys.put("models", models.build()).build(), List.copyOf(guesses));
    }

    private static Node model(String formula, String family, String volume) {
        return Node.builder()
                .put("formula", formula)
                .put("family", family)
                .put("exposure", volume)
                .build();
    }
}
