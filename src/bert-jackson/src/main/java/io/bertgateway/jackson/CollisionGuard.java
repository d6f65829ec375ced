package io.bertgateway.jackson;

import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/**
 * Keeps the filling of one hash table linear. {@link HashMap} copes with colliding keys
 * only if they are of one comparable class, and a sender can make any number of records
 * or lists share a hash code.
 */
final class CollisionGuard {

	/**
	 * Generous enough for the weak hash codes of honest data, such as a grid's points.
	 */
	private static final int COMPARISONS_FOR_EACH_KEY = 64;

	private static final Set<Class<?>> ORDERED = Set.of(String.class, Integer.class, Long.class, Double.class,
			BigInteger.class, UUID.class, Instant.class);

	private final Map<Integer, Integer> keysByHash = new HashMap<>();

	private long allowance = 1024;

	/** Tells whether keys of this type need no guard. */
	static boolean isSafe(JavaType keyType) {
		return ORDERED.contains(keyType.getRawClass()) || keyType.isEnumType();
	}

	void beforeAdding(@Nullable Object key) {
		this.allowance += COMPARISONS_FOR_EACH_KEY - this.keysByHash.merge(Objects.hashCode(key), 1, Integer::sum);
		if (this.allowance < 0) {
			throw BertBindingException.expectedButFound("fewer keys that share one hash code", "too many");
		}
	}

	void wasPresent(@Nullable Object key) {
		this.keysByHash.merge(Objects.hashCode(key), -1, Integer::sum);
	}

}
