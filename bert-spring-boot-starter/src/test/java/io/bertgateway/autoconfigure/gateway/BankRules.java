package io.bertgateway.autoconfigure.gateway;

import java.util.List;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;
import tools.jackson.databind.ser.std.SimpleFilterProvider;

/** What the bank guards on either web stack. */
class BankRules {

	@Bean
	static RoleHierarchy roles() {
		return RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_USER");
	}

	@Bean
	JsonMapperBuilderCustomizer hiddenFields() {
		return (json) -> json.addMixIn(Bank.Account.class, Confidential.class)
			.addMixIn(Bank.Opening.class, Confidential.class)
			.filterProvider(new SimpleFilterProvider().addFilter("cards",
					SimpleBeanPropertyFilter.serializeAllExcept("securityCode")));
	}

	static OAuth2TokenValidator<Jwt> forTheBank() {
		return JwtValidators.createDefaultWithValidators(List.of(new JwtAudienceValidator("bank")));
	}

	static AbstractAuthenticationToken withRoles(Jwt jwt) {
		if (jwt.hasClaim("suspended")) {
			throw new InvalidBearerTokenException("Suspended");
		}
		return new JwtAuthenticationToken(jwt,
				jwt.getClaimAsStringList("roles")
					.stream()
					.map((role) -> new SimpleGrantedAuthority("ROLE_" + role))
					.toList());
	}

	static UserDetails user(String name) {
		return User.withUsername(name).password("{noop}secret").roles("USER").build();
	}

	static UserDetails[] customers() {
		return new UserDetails[] { user("uma"), User.withUserDetails(user("locked")).accountLocked(true).build(),
				User.withUserDetails(user("disabled")).disabled(true).build(),
				User.withUserDetails(user("stale")).credentialsExpired(true).build() };
	}

	@JsonIgnoreProperties({ "passwordHash", "creditLimit" })
	interface Confidential {

	}

}
