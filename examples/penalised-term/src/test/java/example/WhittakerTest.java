package example;

import io.ratesmith.testkit.TermContract;

class WhittakerTest implements TermContract {
    @Override
    public String term() {
        return "whittaker(age, 10)";
    }
}
