package io.bertgateway.app.demo;

import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

import io.bertgateway.core.Term;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;

/** Takes the token of BertGate's README, which is no secret. */
@Component
@Profile("demo")
class DemoAuthenticator implements BertAuthenticator {

	private static final Set<Term> TOKENS = Set.of(Term.atom("calc_auth_token"), Term.binary("calc_auth_token"));

	@Override
	public Optional<BertGrant> authenticate(Set<String> modules, @Nullable Object authData, Term token) {
		return TOKENS.contains(token)
				? Optional.of(BertGrant.to("calc").modules("CalcPrivate").authData(Term.atom("some_auth_data")))
				: Optional.empty();
	}

}
