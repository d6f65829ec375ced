package com.example.shop;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Run by the profile {@code linkage}. The libraries are compiled against the newest
 * Spring Boot, so this looks up each field and method that they use in an older one.
 */
class Linkage {

	private static final String MANAGED = "(org/springframework|tools/jackson|reactor|io/netty|io/micrometer)/.*";

	/** The tags of a field, a method and an interface's method in a constant pool. */
	private static final Set<Integer> MEMBER_TAGS = Set.of(9, 10, 11);

	private final Map<String, Optional<Set<String>>> members = new HashMap<>();

	@Test
	void everythingThatTheLibrariesUseExists() throws IOException {
		Resource[] classes = new PathMatchingResourcePatternResolver()
			.getResources("classpath*:io/bertgateway/**/*.class");
		Set<String> missing = new TreeSet<>();
		for (Resource file : classes) {
			ClassReader reader = new ClassReader(file.getContentAsByteArray());
			char[] text = new char[reader.getMaxStringLength()];
			for (int item = 1; item < reader.getItemCount(); item++) {
				int offset = reader.getItem(item);
				if (offset > 0 && MEMBER_TAGS.contains(reader.readByte(offset - 1))) {
					String owner = reader.readClass(offset, text);
					int nameAndType = reader.getItem(reader.readUnsignedShort(offset + 2));
					String member = reader.readUTF8(nameAndType, text) + reader.readUTF8(nameAndType + 2, text);
					if (owner.matches(MANAGED) && !membersOf(owner).orElse(Set.of()).contains(member)) {
						missing.add(reader.getClassName() + " uses " + owner + "." + member);
					}
				}
			}
		}
		assertThat(classes).hasSizeGreaterThan(100);
		assertThat(missing).isEmpty();
	}

	private Optional<Set<String>> membersOf(String type) {
		if (!this.members.containsKey(type)) {
			Resource file = new ClassPathResource(type + ".class");
			this.members.put(type, file.exists() ? Optional.of(read(file)) : Optional.empty());
		}
		return this.members.get(type);
	}

	private Set<String> read(Resource file) {
		ClassReader reader;
		try {
			reader = new ClassReader(file.getContentAsByteArray());
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		Set<String> found = new HashSet<>();
		List<String> parents = new ArrayList<>(List.of(reader.getInterfaces()));
		Optional.ofNullable(reader.getSuperName()).ifPresent(parents::add);
		parents.forEach((parent) -> membersOf(parent).ifPresent(found::addAll));
		found.removeIf((member) -> member.startsWith("<init>"));
		reader.accept(new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
			@Override
			public FieldVisitor visitField(int access, String name, String type, String generic, Object value) {
				found.add(name + type);
				return null;
			}

			@Override
			public MethodVisitor visitMethod(int access, String name, String type, String generic, String[] thrown) {
				found.add(name + type);
				return null;
			}
		}, ClassReader.SKIP_CODE);
		return found;
	}

}
