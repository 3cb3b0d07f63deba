package io.ratesmith.glm;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Ratesmith;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import io.ratesmith.testsupport.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A family that returns NaN, or breaks a law, is named as the cause. */
class BrokenFamilyTest {
    /** Poisson's family, but for one method, which is out by a factor from some mean on. */
    private record Broken(String method, double from, double factor) implements Distribution {
        private double unless(String asked, double mean, double value) {
            return asked.equals(method) && mean >= from ? factor * value : value;
        }

        @Override
        public String name() {
            return "broken";
        }

        @Override
        public Range support() {
            return Range.NON_NEGATIVE;
        }

        @Override
        public double variance(double mean) {
            return unless("variance", mean, mean);
        }

        @Override
        public double varianceSlope(double mean) {
            return unless("varianceSlope", mean, 1);
        }

        @Override
        public double unitDeviance(double y, double mean) {
            return unless("unitDeviance", mean, 2 * ((y == 0 ? 0 : y * Math.log(y / mean)) - y + mean));
        }

        @Override
        public double logLikelihood(double y, double mean, double weight, double dispersion) {
            return Double.NaN;
        }
    }

    // The overall mean is 1.7, and that of the highest zone is above 1.9.
    @ParameterizedTest
    @CsvSource({"variance, 0", "varianceSlope, 0", "unitDeviance, 0", "variance, 1.9", "unitDeviance, 1.9"})
    void theMessageNamesItsMethod(String method, double from) {
        Ratesmith ratesmith = Ratesmith.create(binder -> Multibinder.newSetBinder(binder, Distribution.class)
                .addBinding()
                .toInstance(new Broken(method, from, Double.NaN)));
        assertThatThrownBy(() -> ratesmith.fit(ModelSpec.of("claims ~ zone").family("broken"), Fixtures.BOOK))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the broken family gives NaN as its " + method + " ");
    }

    @ParameterizedTest
    @CsvSource({
        "variance, unitDeviance has the slope",
        "unitDeviance, unitDeviance has the slope",
        "varianceSlope, varianceSlope is the derivative"
    })
    void aFamilyThatBreaksALawIsRefusedAtOnce(String method, String law) {
        Ratesmith ratesmith = Ratesmith.create(binder -> Multibinder.newSetBinder(binder, Distribution.class)
                .addBinding()
                .toInstance(new Broken(method, 0, 1.02)));
        assertThatThrownBy(() -> ratesmith.fit(ModelSpec.of("claims ~ zone").family("broken"), Fixtures.BOOK))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the broken family breaks the law that " + law);
    }
}
