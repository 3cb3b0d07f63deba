package io.ratesmith.testkit;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Summaries;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermKind;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The built-in terms keep the laws of a term, and each law catches a term that breaks it. */
class TermContractTest {
    private static void check(TermContract contract) {
        contract.savingLosesNothing(1);
        contract.levelsFindThemselves(1);
        contract.piecesAreTrueOfTheBasis(1);
        contract.penaltiesAreAsStated(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "age",
                "zone",
                "band(age, 30, 50)",
                "group(zone, far=c(\"b\", \"c\"))",
                "fixed(zone, a=1, b=1.2, c=0.9)",
                "fixed(zone, b=1.2)",
                "fixed(band(age, 30, 50), `under 30`=1.5)",
                "offset(log(age))",
                "zone:age",
                "poly(age, 3)",
                "zone:poly(age, 2)",
                "cred(zone)",
                "s(age)",
                "s(age, bs=\"ps\")",
                "s(years, bs=\"ss\")",
                "s(age, bs=\"cc\", period=12)",
                "s(zone, bs=\"re\")",
                "s(age, by=zone, k=5)",
                "te(age, years, k=4)",
                "ti(age, years, k=4)"
            })
    void theBuiltInTermsKeepThem(String term) {
        assertThatCode(() -> check(() -> term)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource({
        "forgetful, the same basis",
        "lost, levelOf gives",
        "untrue, is a polynomial",
        "crowded, at most nonZeros",
        "wide, lies on the columns",
        "boastful, the rank that it states",
        "tangled, are diagonal"
    })
    void aBrokenTermIsCaught(String fault, String law) {
        Ratesmith platform = Ratesmith.create(binder ->
                Multibinder.newSetBinder(binder, TermKind.class).addBinding().toInstance(new Steps(fault, 40)));
        TermContract contract = new TermContract() {
            @Override
            public String term() {
                return "steps(age)";
            }

            @Override
            public Ratesmith platform() {
                return platform;
            }
        };
        assertThatThrownBy(() -> check(contract))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(law);
    }

    /** Steps at two ages, with one fault. */
    private record Steps(String fault, double cut) implements TermKind, Term {
        @Override
        public Term prepare(Arguments arguments, Summaries data) {
            arguments.next("a column");
            return this;
        }

        @Override
        public Term load(Node saved) {
            return new Steps(fault, fault.equals("forgetful") ? 0 : cut);
        }

        @Override
        public String name() {
            return "steps";
        }

        @Override
        public String kind() {
            return name();
        }

        @Override
        public List<Input> inputs() {
            return List.of(Input.Numeric.of(new Expression.Name("age")));
        }

        @Override
        public List<String> coefficientNames() {
            return List.of("middle", "old");
        }

        @Override
        public int nonZeros() {
            return fault.equals("crowded") ? 1 : 2;
        }

        @Override
        public void basis(double[] inputs, BasisRow row) {
            row.set(0, inputs[0] >= cut ? 1 : 0);
            row.set(1, inputs[0] >= 60 ? 1 : 0);
        }

        @Override
        public List<Level> levels() {
            return List.of(new Level("young", 20), new Level("middle", 40), new Level("old", 60));
        }

        @Override
        public int levelOf(double[] inputs) {
            return fault.equals("lost") ? 0 : (int) inputs[0] / 20 - 1;
        }

        @Override
        public List<Pieces> pieces() {
            return List.of(new Pieces(new double[] {fault.equals("untrue") ? 35 : 40, 60}, 0, 0));
        }

        @Override
        public List<TermPenalty> penalties() {
            SumOfSquares difference =
                    SumOfSquares.of(List.of(new SumOfSquares.Row(fault.equals("wide") ? 1 : 0, 1, -1)));
            TermPenalty penalty = TermPenalty.of(difference, fault.equals("boastful") ? 2 : 1);
            return fault.equals("tangled") ? List.of(penalty, penalty.along("age")) : List.of(penalty);
        }

        @Override
        public Node save() {
            return Node.builder().build();
        }
    }
}
