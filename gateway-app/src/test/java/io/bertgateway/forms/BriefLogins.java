package io.bertgateway.forms;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;

/** Takes a token that lasts six seconds, and one user's password. */
public class BriefLogins implements BertAuthenticator {

	@Override
	public Optional<BertGrant> authenticate(Set<String> modules, @Nullable Object authData, Term token) {
		if (token.equals(Term.tuple(Term.binary("ada"), Term.binary("open sesame")))) {
			return Optional.of(BertGrant.to("ada"));
		}
		return Optional.of(BertGrant.to("brief").modules("CalcPrivate").expiresAt(Instant.now().plusSeconds(6)))
			.filter((grant) -> token.equals(Term.binary("brief_token")));
	}

}
