package io.bertgateway.autoconfigure.settings;

import java.beans.PropertyDescriptor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.core.ResolvableType;

import io.bertgateway.autoconfigure.client.BertClientsProperties;
import io.bertgateway.autoconfigure.codec.BertCodecProperties;
import io.bertgateway.autoconfigure.console.BertConsoleProperties;
import io.bertgateway.autoconfigure.gateway.BertGatewayProperties;
import io.bertgateway.autoconfigure.gateway.BertNodeProperties;
import io.bertgateway.autoconfigure.redis.BertRedisProperties;
import io.bertgateway.autoconfigure.worker.AccessLogProperties;
import io.bertgateway.autoconfigure.worker.ErnieProperties;
import io.bertgateway.autoconfigure.worker.WorkersProperties;

/**
 * A key that one of the properties classes binds, with {@code [n]} for an index and
 * {@code *} for a name.
 */
final class KnownKey {

	/**
	 * Not taken from the beans, as a misspelt key may be why one of them is missing.
	 */
	static final List<Class<?>> CLASSES = List.of(BertGatewayProperties.class, BertCodecProperties.class,
			BertNodeProperties.class, BertConsoleProperties.class, BertClientsProperties.class,
			BertRedisProperties.class, AccessLogProperties.class, ErnieProperties.class, WorkersProperties.class);

	/** Keys whose defaults allow more than what a user would write. */
	private static final Pattern GUARDS = Pattern.compile(".*\\.(ssl|limits)\\..*|bert\\.codec\\.converters-enabled"
			+ "|bert\\.gateway\\.(modules\\[n]\\.(functions|max-atoms)|public-modules|errors\\.detail|redis\\.url"
			+ "|trusted-proxies|web\\.port|((tcp|web|listeners\\[n])\\.)?enabled|.*\\.address)");

	private static final Pattern SECRETS = Pattern.compile(".*\\.(secret|cookie|token|token-term|password)");

	static final List<KnownKey> ALL = findAll();

	private final String name;

	private final Class<?> type;

	private final boolean section;

	private final Pattern asKey;

	private final Pattern asVariable;

	private KnownKey(String name, Class<?> type, boolean section) {
		this.name = name;
		this.type = type;
		this.section = section;
		String pattern = name.replace(".", "\\.").replace("[n]", "\\.\\d+");
		String rest = section ? "" : (type == List.class) ? "(\\.\\d+)?" : (type == Map.class) ? "(\\..+)?" : "";
		this.asKey = Pattern.compile(pattern.replace("-", "").replace("*", "[^.]+") + rest);
		// In a variable, Spring Boot also takes an underscore for every dash.
		this.asVariable = Pattern.compile(pattern.replace("-", "\\.").replace("*", ".+") + rest);
	}

	private static List<KnownKey> findAll() {
		List<KnownKey> keys = new ArrayList<>();
		CLASSES.forEach((type) -> add(prefixOf(type), ResolvableType.forClass(type), keys));
		return List.copyOf(keys);
	}

	static String prefixOf(Class<?> type) {
		return Objects.requireNonNull(type.getAnnotation(ConfigurationProperties.class)).value();
	}

	private static void add(String name, ResolvableType type, List<KnownKey> keys) {
		Class<?> raw = type.toClass();
		ResolvableType element = (raw == Map.class) ? type.getGeneric(1) : type.getGeneric(0);
		keys.add(new KnownKey(name, raw, isSection(raw) || isSection(element.toClass())));
		if (isSection(element.toClass())) {
			add(name + ((raw == Map.class) ? ".*" : "[n]"), element, keys);
		}
		else if (isSection(raw)) {
			for (PropertyDescriptor property : BeanUtils.getPropertyDescriptors(raw)) {
				Method getter = property.getReadMethod();
				if (getter != null && getter.getDeclaringClass() != Object.class) {
					add(name + "." + DataObjectPropertyName.toDashedForm(property.getName()),
							ResolvableType.forMethodReturnType(getter), keys);
				}
			}
		}
	}

	private static boolean isSection(Class<?> type) {
		return type.getName().startsWith("io.bertgateway.") && !type.isEnum();
	}

	/** A section may be written, but only with nothing in it. */
	boolean matches(Setting setting) {
		return (this.asKey.matcher(setting.path()).matches()
				|| (setting.isVariable() && this.asVariable.matcher(setting.path()).matches()))
				&& (!this.section || setting.isEmpty());
	}

	/** Returns the letters of the name, to compare with a misspelt one. */
	String letters() {
		return lettersOf(this.name.replace("[n]", ""));
	}

	String lastLetters() {
		return lettersOf(this.name.substring(this.name.lastIndexOf('.') + 1));
	}

	static String lettersOf(String name) {
		return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z*]", "");
	}

	String name() {
		return this.name;
	}

	Class<?> type() {
		return this.type;
	}

	boolean isSection() {
		return this.section;
	}

	boolean isGuard() {
		return !this.section && GUARDS.matcher(this.name).matches();
	}

	boolean isSecret() {
		return SECRETS.matcher(this.name).matches();
	}

}
