unit Greet;

interface

procedure Hello;

implementation

procedure Say(Text: string);
begin
  WriteLn(Text);
end;

procedure Hello;
begin
  Say(('hello'));
  {$IFDEF LOUD}{$I loud.inc}{$ENDIF}
end;

end.
