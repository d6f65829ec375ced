package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.ser.BeanPropertyWriter;

/**
 * The names of a property that is written. It is kept in the property's writer, and so
 * stays with the copies that Jackson and modules make of that.
 *
 * @param java the name of the member
 * @param json the name by which the application's rules know it
 * @param wire the name in BERT
 */
record Spelling(String java, String json, String wire) {

	static @Nullable Spelling of(BeanProperty property) {
		return (property instanceof BeanPropertyWriter writer) ? (Spelling) writer.getInternalSetting(Spelling.class)
				: null;
	}

	/** Gives each writer its spelling, unless it has one. */
	static void attach(List<BeanPropertyWriter> writers, BeanDescription bean, Map<String, String> jsonNames) {
		for (BeanPropertyWriter writer : writers) {
			BeanPropertyDefinition property = definitionOf(writer, bean);
			if (property != null && of(writer) == null) {
				String java = property.getInternalName();
				String json = jsonNames.getOrDefault(java, property.isExplicitlyNamed() ? property.getName() : java);
				writer.setInternalSetting(Spelling.class, new Spelling(java, json, writer.getName()));
			}
		}
	}

	static @Nullable BeanPropertyDefinition definitionOf(BeanProperty writer, BeanDescription bean) {
		AnnotatedMember member = writer.getMember();
		for (BeanPropertyDefinition property : bean.findProperties()) {
			if (member != null && member.equals(property.getAccessor())) {
				return property;
			}
		}
		return null;
	}

	/** Returns the writers but for those of the given Java names. */
	static List<BeanPropertyWriter> without(List<BeanPropertyWriter> writers, Set<String> javaNames) {
		List<BeanPropertyWriter> kept = new ArrayList<>();
		for (BeanPropertyWriter writer : writers) {
			Spelling spelling = of(writer);
			if (spelling == null || !javaNames.contains(spelling.java)) {
				kept.add(writer);
			}
		}
		return kept;
	}

	/** Respells a writer's name, which has a prefix or a suffix if it is unwrapped. */
	String inJson(String name) {
		int start = name.lastIndexOf(this.wire);
		return (start < 0) ? this.json
				: name.substring(0, start) + this.json + name.substring(start + this.wire.length());
	}

}
