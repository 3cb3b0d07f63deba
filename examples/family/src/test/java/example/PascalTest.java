package example;

import io.ratesmith.spi.Distribution;
import io.ratesmith.testkit.DistributionContract;

class PascalTest implements DistributionContract {
    @Override
    public Distribution distribution() {
        return new Pascal();
    }
}
