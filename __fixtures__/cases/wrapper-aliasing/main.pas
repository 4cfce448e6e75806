program Main;

{$mode objfpc}{$H+}

type
  TText = string[20];

  TThing = class(TInterfacedObject)
    destructor Destroy; override;
  end;

var
  Last, Other: TText;

destructor TThing.Destroy;
begin
  WriteLn('freed');
end;

procedure Report(const S: TText);
begin
  Last := 'changed';
  WriteLn(S);
end;

procedure Say(S: TText);
begin
  Report(S);
end;

procedure Inspect(const Thing: IUnknown);
begin
  WriteLn(Thing <> nil);
end;

procedure Hold(Thing: IUnknown);
begin
  Inspect(Thing);
end;

procedure Append(var S: TText);
begin
  S := S + '!';
end;

procedure Fill(out S: TText);
begin
  Append(S);
end;

begin
  Last := 'first';
  Other := 'other';
  Say(Last);
  Say(Other);
  Say('text');
  Hold(TThing.Create);
  Fill(Last);
end.
