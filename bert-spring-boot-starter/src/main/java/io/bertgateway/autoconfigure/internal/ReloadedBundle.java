package io.bertgateway.autoconfigure.internal;

import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.RSAKey;
import java.util.Collections;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/**
 * Holds what was made from the latest usable state of an SSL bundle. A certificate and
 * its key are two files, so a reload may see one without the other.
 *
 * @param <T> what is made from the bundle
 */
public final class ReloadedBundle<T> implements Supplier<T> {

	private static final System.Logger logger = System.getLogger(ReloadedBundle.class.getName());

	private static final Map<String, String> SIGNATURES = Map.of("EC", "SHA256withECDSA", "DSA", "SHA256withDSA",
			"EdDSA", "EdDSA", "Ed25519", "EdDSA", "Ed448", "EdDSA");

	private volatile T current;

	private ReloadedBundle(T first) {
		this.current = first;
	}

	/**
	 * Follows a bundle. The loader throws to refuse a state.
	 * @throws IllegalArgumentException if the present certificate does not match its key
	 */
	public static <T> ReloadedBundle<T> of(SslBundles bundles, String name, Function<SslBundle, T> loader) {
		Function<SslBundle, T> checked = (bundle) -> {
			requireMatchingKeys(name, bundle);
			return loader.apply(bundle);
		};
		ReloadedBundle<T> reloaded = new ReloadedBundle<>(checked.apply(bundles.getBundle(name)));
		bundles.addBundleUpdateHandler(name, (bundle) -> {
			try {
				reloaded.current = checked.apply(bundle);
			}
			catch (RuntimeException ex) {
				logger.log(System.Logger.Level.WARNING, "The SSL bundle '" + name
						+ "' has changed and cannot be used, so its earlier state stays in use: " + ex.getMessage());
			}
		});
		return reloaded;
	}

	@Override
	public T get() {
		return this.current;
	}

	private static void requireMatchingKeys(String name, SslBundle bundle) {
		KeyStore store = bundle.getStores().getKeyStore();
		if (store == null) {
			return;
		}
		String chosen = bundle.getKey().getAlias();
		String password = bundle.getKey().getPassword();
		password = (password != null) ? password : bundle.getStores().getKeyStorePassword();
		try {
			for (String alias : Collections.list(store.aliases())) {
				if ((chosen == null || chosen.equalsIgnoreCase(alias))
						&& store.getKey(alias,
								(password != null) ? password.toCharArray() : null) instanceof PrivateKey key
						&& !isPair(key, store.getCertificate(alias).getPublicKey())) {
					throw new IllegalArgumentException(
							"the certificate of the SSL bundle '" + name + "' does not match its private key");
				}
			}
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalArgumentException(
					"the certificate and key of the SSL bundle '" + name + "' cannot be used: " + ex.getMessage(), ex);
		}
	}

	private static boolean isPair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
		if (key instanceof RSAKey rsa) {
			return certified instanceof RSAKey other && rsa.getModulus().equals(other.getModulus());
		}
		String algorithm = SIGNATURES.get(key.getAlgorithm());
		if (algorithm == null) {
			return true;
		}
		Signature signer = Signature.getInstance(algorithm);
		signer.initSign(key);
		signer.update(certified.getEncoded());
		Signature verifier = Signature.getInstance(algorithm);
		verifier.initVerify(certified);
		verifier.update(certified.getEncoded());
		return verifier.verify(signer.sign());
	}

}
