# Spellings on which Elixir and the parser must agree, with an empty line between them.
[0, -7, +7, -(1), 1_000, 0xFF, 0o17, 0b101, 1.5e-3, -0.0, ?a, ?\n, ?\s, ?é, 123456789012345678901234567890]

[:a, :a?, :A, :a@b, :"a b", :"é\n", :école, :привет, :+, :<<>>, :%{}, :{}, :..., :"", nil, true, :nil]

[Foo, Foo.Bar, Elixir, Elixir.Foo, Elixir.Elixir, :"Elixir.foo"]

["a\0\a\b\d\e\f\n\r\s\t\v\q\"\\", "\xFF\u20AC\u{1F600}", "\#{a} # b", "a" <> "b" <> <<0>>, "a\
b"]

['abc', ~c"é\n", ~C(a\n), ~s[a\]], ~S|a\n#{b}|, ~w(a b), ~w(a b)a, ~w(a b)c, ~W(a\n)]

"""
  one
    two\
  three
  """

~S"""
a\n
"""

[a: 1, "b c": 2, A: 3, ok?: 4, +: 5, nil: nil]

[[1, a: 2], {1, a: 2}, [1 | 2], [1, 2 | [3]], [1,], {}, [], %{}, {1,}, (1)]

%{1 => 2, "a" => %{b: 1}, {1} => [], c: 3, c: 4} # a comment

[<<1, 256, -1>>, <<1::3, 2::size(4)>>, <<"é", "a"::binary>>, <<"é"::utf16-little, 8364::utf8>>, <<1.5>>,
 <<1.5::float-32>>, <<1::2*8>>, <<1::size(2)-unit(8)-little>>, <<(<<1::1>>)::bitstring>>]

[&Enum.map/2, &:lists.map/2, &Foo.+/2]

[1..3, 1..9//2, 3..1//-1, -2..-1, MapSet.new([1, :a]), MapSet.new()]

[~D[2024-02-29], ~D[-0001-01-01], ~T[01:02:03], ~T[01:02:03.040], ~N[2024-02-29 01:02:03], ~U[2024-02-29 01:02:03.000001Z]]

[%RuntimeError{message: "a"}, %KeyError{key: :b, term: %{a: 1}, message: nil}, %Version{major: 1, minor: 2, patch: 3, pre: [], build: nil}]

%URI{scheme: "a", authority: nil, userinfo: nil, host: "b", port: 1, path: nil, query: nil, fragment: nil}

:erlang.binary_to_term(<<131, 88, 119, 3, 97, 64, 98, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1>>)
