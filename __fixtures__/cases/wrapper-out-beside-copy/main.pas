program Main;

{$mode objfpc}{$H+}

uses
  SysUtils;

type
  TText = string[20];

var
  Digits: string;
  Number: Integer;
  Line, Other: TText;
  Overlay: TText absolute Line;

procedure Measure(const S: TText; var Answer: TText);
begin
  Answer := '';
  Answer := IntToStr(Length(S));
end;

procedure Size(S: TText; var Answer: TText);
begin
  Measure(S, Answer);
end;

function TryNumber(S: string; out N: Integer): Boolean;
begin
  Result := TryStrToInt(S, N);
end;

begin
  Digits := '12';
  WriteLn(TryNumber(Digits, Number));
  Line := 'first';
  Size(Line, Other);
  Size(Line, Line);
  WriteLn(Number, Other, Line);
  Size(Line, Overlay);
  WriteLn(Line);
end.
