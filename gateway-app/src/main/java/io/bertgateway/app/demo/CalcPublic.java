package io.bertgateway.app.demo;

/** A sum that anyone may ask for. */
@BertModule
@Profile("demo")
class CalcPublic {

@BertFunction
Number sum(Number x, Number y) {
return Sums.of(x, y);
}

}
