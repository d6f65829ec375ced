package io.bertgateway.rpc.internal.dispatch;

import java.util.Set;

/**
 * Recognises the failures of a database, whose messages quote statements, schemas and
 * other callers' rows. They are known by name, since none of their libraries is required.
 */
final class DataAccessFailures {

	private static final Set<String> ROOTS = Set.of("java.sql.SQLException",
			"org.springframework.dao.DataAccessException", "org.springframework.transaction.TransactionException",
			"jakarta.persistence.PersistenceException", "jakarta.data.exceptions.DataException",
			"io.r2dbc.spi.R2dbcException", "org.jooq.exception.DataAccessException", "org.jdbi.v3.core.JdbiException",
			"org.apache.ibatis.exceptions.PersistenceException", "com.mongodb.MongoException",
			"io.lettuce.core.RedisException", "redis.clients.jedis.exceptions.JedisException");

	/** A chain of causes may be a ring. */
	private static final int MAX_CAUSES = 32;

	private DataAccessFailures() {
	}

	/** Looks at the causes too, since a wrapper repeats the message of its cause. */
	static boolean isBehind(Throwable failure) {
		Throwable cause = failure;
		for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
			for (Class<?> type = cause.getClass(); type != null; type = type.getSuperclass()) {
				if (ROOTS.contains(type.getName())) {
					return true;
				}
			}
		}
		return false;
	}

}
