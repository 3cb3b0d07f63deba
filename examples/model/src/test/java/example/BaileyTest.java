package example;

import io.ratesmith.model.ModelSpec;
import io.ratesmith.testkit.ModelContract;

class BaileyTest implements ModelContract {
    @Override
    public ModelSpec specification() {
        return ModelSpec.of("claims ~ zone + band(age, 30, 50)")
                .exposure("years")
                .with("model", "bailey");
    }
}
