#!/usr/bin/env escript
%% Writes [{Path, [{Record, Field...}]}] for the public headers of this OTP that define records.
-mode(compile).

main([Out]) ->
    Paths = filelib:wildcard(filename:join(code:lib_dir(), "*/include/*.hrl")),
    Headers = [{unicode:characters_to_binary(Path), Records} || Path <- Paths, [_ | _] = Records <- [records(Path)]],
    ok = file:write_file(Out, term_to_binary(Headers)).

records(Path) ->
    {ok, Forms} = epp:parse_file(Path, [{includes, [filename:dirname(Path)]}]),
    [list_to_tuple([Name | [field(Field) || Field <- Fields]]) || {attribute, _, record, {Name, Fields}} <- Forms].

field({typed_record_field, Field, _}) -> field(Field);
field(Field) -> erl_parse:normalise(element(3, Field)).
