unit Provider;

{$mode objfpc}{$H+}

interface

implementation

procedure Hello; public name 'hello_impl';
begin
  WriteLn('linked');
end;

end.
