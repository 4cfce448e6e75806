program Main;

{$mode objfpc}{$H+}

uses
  Provider;

procedure Hello; external name 'hello_impl';

begin
  Hello;
end.
