package io.bertgateway.rpc.node.internal;

import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;

/**
 * The hidden node as which we appear to another. Its name becomes an atom there, so one
 * name serves for all reconnections.
 */
public final class LocalNode {

	/** A name is an atom. */
	static final int MAX_NAME_LENGTH = 255;

	/**
	 * Seeded by the constructor's first use. The default one reads a device each time.
	 */
	private static final SecureRandom RANDOM = drbg();

	private final AtomTerm name;

	private final int creation = newCreation();

	/** Creates a node whose name is long or short, like that of the node on this host. */
	public LocalNode(String remoteHost) {
		this.name = Term.atom("bert_gateway_" + Long.toHexString(RANDOM.nextLong())
				+ (remoteHost.contains(".") || remoteHost.contains(":") ? "@127.0.0.1" : "@localhost"));
	}

	private LocalNode(AtomTerm name) {
		this.name = name;
	}

	/**
	 * Returns a node that others can call by this name.
	 * @throws IllegalArgumentException if Erlang would not take the name
	 */
	public static LocalNode named(String name) {
		if (name.length() > MAX_NAME_LENGTH
				|| !name.matches("[\\w-]+@([\\w.-]+|\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:.]*)")) {
			throw new IllegalArgumentException("a node's name must be name@host, such as shop@10.0.0.5, but is "
					+ Term.binary(name).toString(300));
		}
		return new LocalNode(Term.atom(name));
	}

	/** Tells a node from earlier ones of its name. The first four had another meaning. */
	static int newCreation() {
		return RANDOM.nextInt(4, Integer.MAX_VALUE);
	}

	static int randomInt() {
		return RANDOM.nextInt();
	}

	private static SecureRandom drbg() {
		try {
			return SecureRandom.getInstance("DRBG");
		}
		catch (NoSuchAlgorithmException ex) {
			return new SecureRandom();
		}
	}

	/** Returns the name before the "@", which is all that EPMD knows. */
	String shortName() {
		return this.name.name().substring(0, this.name.name().indexOf('@'));
	}

	public AtomTerm name() {
		return this.name;
	}

	public int creation() {
		return this.creation;
	}

}
