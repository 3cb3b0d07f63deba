package io.ratesmith.it;

import static io.ratesmith.formula.TermSpec.band;
import static io.ratesmith.formula.TermSpec.column;
import static io.ratesmith.formula.TermSpec.factor;
import static io.ratesmith.formula.TermSpec.fixed;
import static io.ratesmith.formula.TermSpec.group;
import static io.ratesmith.formula.TermSpec.log;
import static io.ratesmith.formula.TermSpec.offset;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Parts;
import io.ratesmith.credibility.CredSpec;
import io.ratesmith.design.Shape;
import io.ratesmith.distributions.Families;
import io.ratesmith.distributions.Links;
import io.ratesmith.formula.Formula;
import io.ratesmith.gam.SmoothSpec;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartSpec;
import io.ratesmith.solvers.Penalties;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.spi.Penalty;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** A model that is stated in Java is the one that its formula states. */
class TypedSpecTest {
    @Test
    void termsSpellTheirFormula() {
        assertThat(Formula.of(
                        "claims",
                        factor("zone", "north").crossedWith(band("age", -1, 60.5)),
                        log("value").times(column("fuel")),
                        offset(log("years"))))
                .hasToString(
                        "claims ~ factor(zone, base=\"north\") * band(age, -1, 60.5) + log(value):fuel + offset(log(years))");
        assertThat(Formula.of(
                                log("size"),
                                group("zone", Map.of("up", List.of("north", "east"))),
                                fixed("fuel", Map.of("diesel", 1.1, "petrol", 1.0)))
                        .withoutIntercept())
                .hasToString(
                        "log(size) ~ group(zone, up=c(\"north\", \"east\")) + fixed(fuel, diesel=1.1, petrol=1) - 1");
        assertThat(Formula.of(
                        "claims",
                        SmoothSpec.curve("age")
                                .knots(6)
                                .spline(SmoothSpec.Spline.PS)
                                .by("fuel")
                                .shape(Shape.DECREASING),
                        SmoothSpec.surface("age", "value").lambda(2),
                        SmoothSpec.interaction("age", "years"),
                        SmoothSpec.random("fuel"),
                        new CredSpec("zone")))
                .hasToString(
                        "claims ~ s(age, k=6, bs=\"ps\", by=fuel, shape=\"decreasing\") + te(age, value, lambda=2) + ti(age, years) + s(fuel, bs=\"re\") + cred(zone)");
        assertThat(Formula.of("claims")).hasToString("claims ~ 1");
    }

    @Test
    void namesAndLevelsStayText() {
        String name = "a + `b` ~ \\";
        String level = "x\") + log(\"";
        Table table = Table.of(
                Column.ofNumbers("y ~ 1", 1, 3, 5, 9), Column.ofTexts(name, List.of("1 b", "1 b", level, level)));
        MeanModel model = Fixtures.fit(ModelSpec.of(Formula.of("y ~ 1", factor(name, level))), table);
        assertThat(model.coefficients().get(1).name()).isEqualTo(name + "[1 b]");
        Fixtures.assertClose(model.coefficients().get(1).estimate(), 2 - 7, 1e-12);
        Fixtures.assertClose(
                Fixtures.fit(
                                ModelSpec.of(Formula.of("y ~ 1", fixed(name, Map.of("1 b", 1.0, level, 2.0))))
                                        .family(Families.POISSON),
                                table)
                        .predict(table)
                        .values(),
                new double[] {3, 3, 6, 6},
                1e-9);
    }

    @Test
    void everyBuiltInPartHasItsTypedName() throws IllegalAccessException {
        Parts parts = Fixtures.RATESMITH.parts();
        assertThat(names(Families.class, Families.tweedie(1.5), Families.negativeBinomial(2)))
                .isEqualTo(Set.copyOf(parts.names(Distribution.class)));
        assertThat(names(Links.class, Links.power(0.3))).isEqualTo(Set.copyOf(parts.names(Link.class)));
        assertThat(names(Penalties.class, Penalties.elasticNet(0.5))).isEqualTo(Set.copyOf(parts.names(Penalty.class)));
        assertThat(ModelSpec.of("y ~ x")
                        .family(Families.tweedie(1.5))
                        .link(Links.SQRT)
                        .penalty(Penalties.RIDGE.with("lambda", 0.1)))
                .isEqualTo(ModelSpec.of("y ~ x")
                        .family("tweedie(power=1.5)")
                        .link("sqrt")
                        .penalty("ridge(lambda=0.1)"));
    }

    private static Set<String> names(Class<?> constants, PartSpec<?>... withArguments) throws IllegalAccessException {
        List<PartSpec<?>> specs = new ArrayList<>(List.of(withArguments));
        for (java.lang.reflect.Field field : constants.getFields()) {
            specs.add((PartSpec<?>) field.get(null));
        }
        return specs.stream()
                .map(spec -> spec.in(Fixtures.RATESMITH.parts()).name())
                .collect(Collectors.toSet());
    }
}
