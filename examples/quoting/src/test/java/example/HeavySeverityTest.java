package example;

import io.ratesmith.spi.Distribution;
import io.ratesmith.testkit.DistributionContract;

class HeavySeverityTest implements DistributionContract {
    @Override
    public Distribution distribution() {
        return new HeavySeverity();
    }
}
