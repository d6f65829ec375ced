package io.bertgateway.app.demo;

/** The same sum, behind a login. */
@BertModule
@Profile("demo")
class CalcPrivate {

@BertFunction
Number sum(Number x, Number y) {
return Sums.of(x, y);
}

}
