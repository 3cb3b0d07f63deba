package io.ratesmith.distributional.internal;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.spi.Distribution;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the models of this module ask of a specification. */
final class Specs {
    static final Node NO_FINDINGS = Node.builder().build();

    private Specs() {}

    /** A model's own options, with those that they all take. */
    static Set<String> options(String... own) {
        return Stream.concat(Stream.of(own), Stream.of("smoothing", "solver", "seed"))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Refuses any other choice of smoothness than the engine's. */
    static void requireReml(ModelSpec spec) {
        spec.choice("smoothing", List.of("reml"));
    }

    /** The request with a family filled in where it names none. */
    static PartitionedRequest withFamily(PartitionedRequest request, String otherwise) {
        ModelSpec spec = request.spec();
        requireReml(spec);
        return request.with(spec.family(spec.option("family").orElse(otherwise)));
    }

    static Distribution family(PartitionedRequest request) {
        return request.parts()
                .get(Distribution.class, request.spec().option("family").orElseThrow());
    }

    static void requireLogLink(ModelSpec spec, String subject) {
        if (!spec.option("link").orElse("log").equals("log")) {
            throw new InputException(Reason.UNSUPPORTED, subject + " has only the log link", "Leave out `link`");
        }
    }

    /** Refuses a specification that lacks the terms of a further predictor. */
    static void requireTerms(ModelSpec spec, MeanModel.Further predictor) {
        String option = predictor.key();
        if (!spec.furtherFormulas().containsKey(option)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    spec.option(option)
                            .map(text -> "`" + option + "` is \"" + text + "\", which does not start with ~")
                            .orElse("this model needs `" + option + "`"),
                    "Give its terms after a ~, as in '~ zone', or '~ 1' for a constant");
        }
    }
}
