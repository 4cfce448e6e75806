program Main;

{$mode objfpc}{$H+}

uses
  SysUtils;

procedure Show(const S: AnsiString); overload;
begin
  WriteLn('long ', S);
end;

procedure Show(const S: ShortString); overload;
begin
  WriteLn('short ', S);
end;

procedure Say(const S: string);
begin
  Show(S);
end;

function Lower(const S: string): string;
begin
  Result := LowerCase(S);
end;

var
  Name: string;
begin
  Name := 'Ab';
  WriteLn(Lower(Name), Lower('CD'));
  Say('ab');
  Say('a');
end.
