package example;

import io.ratesmith.testkit.QuantileSolverContract;

class SimplexTest implements QuantileSolverContract {
    @Override
    public String solver() {
        return "simplex";
    }
}
